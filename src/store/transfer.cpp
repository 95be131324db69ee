#include "store/transfer.h"

#include "store/copy.h"
#include "store/postgres/postgres.h"
#include "store/sqlite/sqlite.h"
#include "store/sqlite/staging.h"

namespace ambit::store {
namespace {

namespace fs = std::filesystem;

// `on_occupied` is called, under the lock, before a store that has entries is replaced.
void fill(const postgres::Options& database, Reader& from, const Progress& progress,
          const std::function<void(Reader&)>& on_occupied) {
  postgres::create(database);
  const std::unique_ptr<Store> store = postgres::open(database);
  std::unique_ptr<Writer> writer = store->write();
  if (writer->head().last.entry > 0) on_occupied(*writer);
  copy(from, *writer, progress);
  if (progress) progress("Committing", 0, 0);
  try {
    writer->commit();
  } catch (const Unanswered& error) {
    throw Error(std::string(error.what()) +
                "; the copy is there whole or not at all\n  help: `ambit audit verify` prints the "
                "head that the database has");
  }
}

}  // namespace

Head back_up(const Location& from, const fs::path& file, bool replace, const Progress& progress) {
  if (!from.is_shared()) return sqlite::back_up(from.data, file, replace, progress);
  return sqlite::back_up(*from.open()->read(), file, replace, progress);
}

Restored restore(const fs::path& file, const Location& to, bool replace, const Progress& progress) {
  if (!to.is_shared()) return sqlite::restore(file, to.data, replace, progress);
  const auto refuse_existing = [] {
    throw Error("the database holds a store\n  help: name another, or add --force to replace it");
  };
  if (to.has_store() && !replace && to.open()->read()->head().last.entry > 0) refuse_existing();
  const sqlite::Staging scratch(sqlite::file_in(fs::temp_directory_path()));
  Restored restored = sqlite::restore(file, scratch.folder(), false, progress);
  if (restored.verdict.fault_count > 0) return restored;
  fill(to.database, *sqlite::open(scratch.folder())->read(), progress, [&](Reader& occupant) {
    if (!replace) refuse_existing();
    restored.previous = sqlite::name_for_previous(file.parent_path());
    sqlite::back_up(occupant, restored.previous, false, progress);
  });
  return restored;
}

Verdict migrate(const fs::path& data, const postgres::Options& database, const Progress& progress) {
  const std::unique_ptr<Store> source = sqlite::open(data);
  const std::unique_ptr<Writer> locked = source->write();
  const Verdict verdict = verify(*locked, {}, progress);
  if (verdict.fault_count > 0) return verdict;
  fill(database, *locked, progress, [](Reader&) {
    throw Error(
        "the database holds a store\n  help: name another; to replace it, use `ambit backup` and "
        "`ambit restore --force`");
  });
  return verdict;
}

}  // namespace ambit::store
