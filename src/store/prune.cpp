#include "store/prune.h"

#include <algorithm>
#include <thread>

#include "model/records.h"
#include "store/log.h"
#include "store/verify.h"

namespace ambit::store {
namespace {

constexpr std::chrono::milliseconds kTurnForOthers{20};

struct Advance {
  Horizon from;
  Horizon to;
  // The head at which it was worked out.
  Link seen;
};

Link last_change_through(Reader& reader, std::uint64_t number, const Horizon& horizon) {
  for (; number > horizon.last.entry; --number) {
    if (const Entry entry = require_entry(reader, number); entry.is_change()) return entry.link;
  }
  return horizon.change;
}

// It holds no lock, since it reads everything.
Advance plan_advance(Reader& reader, Time before, const Progress& progress) {
  const Head head = reader.head();
  const Horizon horizon = horizon_of(reader);
  const std::uint64_t number = entry_at(reader, head, before - Time::duration(1));
  if (number <= horizon.last.entry) return {horizon, horizon, head.last};
  const Verdict verdict = verify(reader, {}, progress);
  if (verdict.fault_count > 0) {
    throw Error("the store fails its verification, so nothing was pruned: " +
                verdict.faults.front() + "\n  help: run `ambit audit verify`");
  }
  const Entry last = require_entry(reader, number);
  return {horizon,
          {last.link, last.lines.last, last.time, last_change_through(reader, number, horizon),
           head.last_line, verdict.digest},
          head.last};
}

// False if another has pruned or restored the store meanwhile.
bool make_advance(Writer& writer, const Advance& advance, const Pruning& pruning) {
  if (horizon_of(writer) != advance.from || !contains(writer, advance.seen)) return false;
  set_horizon(writer, advance.to);
  Head head = writer.head();
  head.indexed = std::max(head.indexed, advance.to.last.entry);
  const std::vector root{std::string(model::kRootRef)};
  append_note(writer, head,
              {.time = pruning.now,
               .actor = pruning.actor,
               .attempt = describe(advance.to),
               .event = std::string(kPrunedEvent)},
              root, root);
  writer.commit();
  return true;
}

// In short transactions, so that changes get their turns.
Horizon remove_lingering_rows(Store& store, const Progress& progress) {
  while (true) {
    if (progress) progress("Removing entries", 0, 0);
    std::this_thread::sleep_for(kTurnForOthers);
    const std::unique_ptr<Writer> writer = store.write();
    const Horizon horizon = horizon_of(*writer);
    if (!writer->remove_log_through(horizon.last.entry, horizon.last_line)) return horizon;
    writer->commit();
  }
}

}  // namespace

Pruned prune(Store& store, const Pruning& pruning, const Progress& progress) {
  const Advance advance = plan_advance(*store.read(), pruning.before, progress);
  const bool moved = advance.to != advance.from && make_advance(*store.write(), advance, pruning);
  return {moved ? advance.to.last.entry - advance.from.last.entry : 0,
          remove_lingering_rows(store, progress)};
}

}  // namespace ambit::store
