#include "service/replica.h"

#include <thread>

#include "documents/stored_reader.h"
#include "model/clock.h"
#include "service/lineage.h"
#include "service/revision.h"
#include "service/stretch.h"
#include "store/log.h"

namespace ambit::service {
namespace {

constexpr std::size_t kProgressStep = 4096;
constexpr std::chrono::microseconds kLockPause{50};

Standing standing_at(const store::Head& head, const Snapshot& snapshot,
                     std::shared_ptr<const Tokens> tokens, std::shared_ptr<Lineage> lineage) {
  return {std::make_shared<const Version>(
              Version{snapshot, revision_of(head.change), std::move(tokens), std::move(lineage)}),
          head};
}

// Those after `known` and before `last`, which no version of this node will have had.
std::vector<std::string> passed_revisions(store::Reader& reader, std::uint64_t known,
                                          std::uint64_t last) {
  std::vector<std::string> revisions;
  for (std::uint64_t number = std::max(known, last - std::min(last, Lineage::kRevisions)) + 1;
       number < last; ++number) {
    const store::Entry entry = store::require_entry(reader, number);
    if (entry.is_change()) revisions.push_back(revision_of(entry.link));
  }
  return revisions;
}

}  // namespace

Replica::Replica(store::Store& store, store::Progress progress)
    : store_(store), progress_(std::move(progress)), confirmed_(since_boot()) {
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

std::chrono::nanoseconds Replica::lag() const {
  const std::chrono::nanoseconds confirmed = confirmed_;
  return since_boot() - confirmed;
}

Standing Replica::catch_up() {
  const std::scoped_lock lock(advancing_);
  try {
    const std::chrono::nanoseconds start = since_boot();
    advance(*store_.read());
    confirmed_ = start;
    return standing_;
  } catch (const std::exception& error) {
    loading_ = false;
    note(error.what());
    throw;
  }
}

std::optional<Standing> Replica::catch_up_quickly(store::Writer& writer) {
  std::unique_lock lock(advancing_, std::defer_lock);
  while (!lock.try_lock()) {
    if (loading_) return std::nullopt;
    std::this_thread::sleep_for(kLockPause);
  }
  return advance_by_replay(writer) ? std::optional(standing_) : std::nullopt;
}

void Replica::commit(store::Writer& writer, const store::Head& base, const Standing& next) {
  // Not under the lock: a commit may wait long for a standby, while the log can still be read.
  writer.commit();
  const std::scoped_lock lock(advancing_);
  // Otherwise another thread has read it from the log already.
  if (standing_.head == base) publish(next);
}

void Replica::advance(store::Reader& reader) {
  if (!advance_by_replay(reader)) {
    loading_ = true;
    publish(load(reader, reader.head()));
    loading_ = false;
    ++reloads_;
  }
  // Only those who hold `advancing_` write it.
  if (fault_) note(std::nullopt);
}

bool Replica::advance_by_replay(store::Reader& reader) {
  const store::Head head = reader.head();
  if (head == standing_.head) return true;
  const std::optional<Standing> replayed = replay(reader, head);
  if (replayed) publish(*replayed);
  return replayed.has_value();
}

Standing Replica::load(store::Reader& reader, const store::Head& head) const {
  if (!store::contains(reader, head.last))
    throw store::Error("the store is damaged: its log ends too soon; run `ambit audit verify`");
  const bool goes_on = standing_.version && store::contains(reader, standing_.head.last);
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
  if (progress_) progress_("Indexing", 0, 0);
  const Snapshot snapshot = index_records(std::move(records), diagnostics);
  return standing_at(head, snapshot, std::move(tokens),
                     goes_on ? standing_.version->lineage : std::make_shared<Lineage>());
}

// Nothing if loading afresh is quicker, or is the only way: a restore gives the log another past.
std::optional<Standing> Replica::replay(store::Reader& reader, const store::Head& head) const {
  const store::Head& known = standing_.head;
  const Version& version = *standing_.version;
  if (head.last.entry <= known.last.entry || !store::contains(reader, known.last))
    return std::nullopt;
  if (!is_quicker_to_replay(head.last_line - known.last_line, version.snapshot))
    return std::nullopt;
  try {
    const Stretch stretch(reader, {known.last_line + 1, head.last_line});
    Standing next = standing_at(head, stretch.replay(version.snapshot),
                                stretch.replay(version.tokens), version.lineage);
    // Last, since it must hold only what is published.
    for (const std::string& revision :
         passed_revisions(reader, known.last.entry, head.change.entry))
      version.lineage->add(revision);
    return next;
  } catch (const store::Error&) {
    return std::nullopt;
  }
}

void Replica::publish(const Standing& next) {
  next.version->lineage->add(next.version->revision);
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
