#include "service/history.h"

#include <fmt/format.h>

#include "service/stretch.h"
#include "store/horizon.h"
#include "store/log.h"

namespace ambit::service {

using admin::Refusal;

Snapshot History::as_of(store::Reader& reader, const Standing& present, Time time,
                        std::string_view scope) {
  if (!store::contains(reader, present.head.last))
    throw store::Error("the store was restored just now; try again");
  const std::uint64_t number = store::entry_at(reader, present.head, time);
  const store::Horizon horizon = store::horizon_of(reader);
  if (number < horizon.last.entry) {
    throw Refusal(Refusal::Kind::kTooLarge, "too_far_back",
                  fmt::format("The history from before {} was pruned.", format_time(horizon.time)),
                  {});
  }
  if (number == 0) return {};
  const store::Entry last = number == horizon.last.entry
                                ? store::Entry{horizon.last, {.last = horizon.last_line}}
                                : store::require_entry(reader, number);
  const Snapshot past = number >= present.head.change.entry ? present.version->snapshot
                                                            : rewind(reader, present, last);
  if (scope.empty() || scope == model::kRootRef || past.state().find(scope) == engine::kNoEntity)
    return past;
  const std::optional<store::Record> record = reader.record(model::RecordKind::kEntity, scope);
  if (!record || record->born > number) throw Refusal::forbidden({});
  return past;
}

Snapshot History::rewind(store::Reader& reader, const Standing& present, const store::Entry& last) {
  {
    const std::scoped_lock lock(mutex_);
    if (recent_ && recent_->link == last.link) return recent_->snapshot;
  }
  if (present.head.last_line - last.lines.last > most_edits_) {
    throw Refusal(Refusal::Kind::kTooLarge, "too_far_back",
                  fmt::format("More than {} edits were made since then, the limit. The operator "
                              "can still ask, with `ambit check --as-of`.",
                              most_edits_),
                  {});
  }
  const Snapshot past = Stretch(reader, {last.lines.last + 1, present.head.last_line})
                            .rewind(present.version->snapshot);
  std::optional<Past> other = Past{last.link, past};
  const std::scoped_lock lock(mutex_);
  recent_.swap(other);
  return past;
}

}  // namespace ambit::service
