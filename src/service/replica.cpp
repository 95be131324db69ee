#include "service/replica.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "documents/stored_reader.h"
#include "engine/construct/build.h"
#include "service/revision.h"
#include "service/stretch.h"
#include "store/log.h"

namespace ambit::service {
namespace {

constexpr std::size_t kProgressStep = 4096;
// Up to this many lines, or a quarter of the entities, replaying is quicker than loading.
constexpr std::uint64_t kFewLines = 10'000;

Standing standing_at(const store::Head& head, const Snapshot& snapshot,
                     std::shared_ptr<const Tokens> tokens) {
  return {std::make_shared<const Version>(
              Version{snapshot, revision_of(head.change), std::move(tokens)}),
          head};
}

}  // namespace

Replica::Replica(store::Store& store, store::Progress progress)
    : store_(store), progress_(std::move(progress)) {
  const std::unique_ptr<store::Reader> reader = store_.read();
  publish(load(*reader, reader->head()));
}

std::shared_ptr<const Version> Replica::current() const {
  const std::scoped_lock lock(publishing_);
  return published_;
}

std::optional<std::string> Replica::fault() const {
  const std::scoped_lock lock(publishing_);
  return fault_;
}

Standing Replica::catch_up() {
  const std::scoped_lock lock(advancing_);
  try {
    return advance(*store_.read());
  } catch (const std::exception& error) {
    note(error.what());
    throw;
  }
}

Standing Replica::catch_up(store::Writer& writer) {
  const std::scoped_lock lock(advancing_);
  return advance(writer);
}

void Replica::commit(store::Writer& writer, const Standing& next) {
  const std::scoped_lock lock(advancing_);
  writer.commit();
  publish(next);
}

Standing Replica::advance(store::Reader& reader) {
  const store::Head head = reader.head();
  if (head != standing_.head) {
    const std::optional<Standing> replayed = replay(reader, head);
    publish(replayed ? *replayed : load(reader, head));
  }
  // Only those who hold `advancing_` write it.
  if (fault_) note(std::nullopt);
  return standing_;
}

Standing Replica::load(store::Reader& reader, const store::Head& head) const {
  if (!store::contains(reader, head.last))
    throw store::Error("the store is damaged: its log ends too soon; run `ambit audit verify`");
  model::Records records;
  model::Diagnostics diagnostics;
  documents::StoredReader stored(records, diagnostics, "the store");
  auto tokens = std::make_shared<Tokens>();
  std::size_t count = 0;
  store::read_records(reader, [&](const store::Record& record) {
    if (++count % kProgressStep == 0 && progress_) progress_("Loading the store", count, 0);
    if (record.kind == model::RecordKind::kToken) return tokens->put(read_token(record.json));
    stored.add(record.kind, record.key, record.json);
  });
  stored.finish();
  require_valid(diagnostics);
  if (progress_) progress_("Indexing", 0, 0);
  const Snapshot snapshot(engine::build(records, diagnostics));
  require_valid(diagnostics);
  records = {};
#ifdef __GLIBC__
  // The records took several times the memory of the indexes, and glibc would keep it.
  if (count > kProgressStep) static_cast<void>(malloc_trim(0));
#endif
  return standing_at(head, snapshot, std::move(tokens));
}

// Nothing if loading afresh is quicker, or is the only way: a restore gives the log another past.
std::optional<Standing> Replica::replay(store::Reader& reader, const store::Head& head) const {
  const store::Head& known = standing_.head;
  const Version& version = *standing_.version;
  if (head.last.entry <= known.last.entry || !store::contains(reader, known.last))
    return std::nullopt;
  const std::uint64_t lines = head.last_line - known.last_line;
  if (lines > std::max<std::uint64_t>(kFewLines, version.snapshot.state().entities.size() / 4))
    return std::nullopt;
  try {
    const Stretch stretch(reader, {known.last_line + 1, head.last_line});
    return standing_at(head, stretch.replay(version.snapshot), stretch.replay(version.tokens));
  } catch (const store::Error&) {
    return std::nullopt;
  }
}

void Replica::publish(const Standing& next) {
  // `standing_` still holds the old version, which is therefore not freed under this lock.
  {
    const std::scoped_lock lock(publishing_);
    published_ = next.version;
  }
  standing_ = next;
}

void Replica::note(std::optional<std::string> fault) {
  const std::scoped_lock lock(publishing_);
  fault_ = std::move(fault);
}

}  // namespace ambit::service
