#include "store/sqlite/backup.h"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <ctime>

#include "model/text.h"
#include "store/copy.h"
#include "store/sqlite/connection.h"
#include "store/sqlite/sqlite.h"
#include "store/sqlite/staging.h"
#include "store/sqlite/transaction.h"

namespace ambit::store::sqlite {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, std::string_view problem, std::string_view help) {
  throw Error(fmt::format("`{}` {}\n  help: {}", model::printable(path.native()), problem, help));
}

// Begins a transaction, which lasts until the connection closes.
Head pin(Connection& connection) {
  connection.run("BEGIN");
  return make_transaction(Lease(&connection, [](Connection*) {}))->head();
}

Head copy_into(const Staging& staging, Connection& source, const std::string& journal_mode,
               const Progress& progress) {
  const Head head = pin(source);
  staging.create_file();
  Connection copy(staging.file(), kLockPatience);
  copy.tidy_on_close();
  copy.copy_from(source, progress);
  copy.run_script("PRAGMA journal_mode = " + journal_mode);
  return head;
}

// A store's own files, this one's or another's.
bool is_in_use(const fs::path& file) {
  const std::string name = file.filename();
  const std::string own = file_in({});
  std::error_code ignored;
  return fs::exists(file.native() + "-shm", ignored) ||
         (name.starts_with(own + "-") && has_store(file.parent_path()));
}

// `write` makes the file in the staging.
Head write_backup(const fs::path& file, bool replace,
                  const std::function<Head(const Staging&)>& write) {
  std::error_code ignored;
  if (fs::is_directory(file, ignored) || !file.has_filename())
    refuse(file, "is a folder", "name the file to write");
  if (is_in_use(file)) refuse(file, "belongs to a store", "name another file");
  const auto refuse_existing = [&] { refuse(file, "exists", "name another file, or add --force"); };
  if (!replace && fs::exists(file, ignored)) refuse_existing();
  Staging staging(file);
  const Head head = write(staging);
  if (!staging.publish(replace)) refuse_existing();
  return head;
}

}  // namespace

fs::path name_for_previous(const fs::path& folder) {
  const std::string stem =
      fmt::format("replaced-{:%Y%m%dT%H%M%SZ}", fmt::gmtime(std::time(nullptr)));
  fs::path name = folder / (stem + ".db");
  for (int other = 2; fs::exists(name); ++other)
    name = folder / fmt::format("{}-{}.db", stem, other);
  return name;
}

Head back_up(const fs::path& data, const fs::path& file, bool replace, const Progress& progress) {
  require_store(data);
  if (std::error_code ignored; fs::equivalent(file, file_in(data), ignored))
    refuse(file, "belongs to a store", "name another file");
  return write_backup(file, replace, [&](const Staging& staging) {
    return copy_into(staging, *connect(file_in(data)), "DELETE", progress);
  });
}

Head back_up(Reader& source, const fs::path& file, bool replace, const Progress& progress) {
  return write_backup(file, replace, [&](const Staging& staging) {
    staging.create_file();
    Connection connection(staging.file(), kLockPatience);
    connection.tidy_on_close();
    migrate(connection, migrations());
    connection.run("BEGIN");
    const std::unique_ptr<Writer> writer = make_transaction(Lease(&connection, [](Connection*) {}));
    copy(source, *writer, progress);
    writer->commit();
    return source.head();
  });
}

Restored restore(const fs::path& file, const fs::path& data, bool replace,
                 const Progress& progress) {
  const auto refuse_existing = [&] {
    refuse(data, "holds a store", "name a new folder, or add --force to replace it");
  };
  const bool occupied = has_store(data);
  if (occupied && !replace) refuse_existing();
  if (std::error_code ignored; !fs::is_regular_file(file, ignored))
    refuse(file, "is no file", "name one that `ambit backup` wrote");

  // The copy is what is migrated and verified, so the backup is only read.
  Staging staging(file_in(data));
  copy_into(staging, *connect(file), "WAL", progress);
  Restored restored;
  restored.verdict = verify(*open(staging.folder())->read(), {}, progress);
  if (restored.verdict.fault_count > 0) return restored;
  if (!occupied) {
    if (!staging.publish()) refuse_existing();
    return restored;
  }
  restored.previous = name_for_previous(data);
  back_up(data, restored.previous, false, progress);
  const std::unique_ptr<Connection> source = connect(staging.file());
  pin(*source);
  const std::unique_ptr<Connection> target = connect(file_in(data));
  target->copy_from(*source, progress);
  target->tidy_on_close();
  return restored;
}

}  // namespace ambit::store::sqlite
