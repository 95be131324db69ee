#include "service/uses.h"

#include <algorithm>
#include <utility>

#include "service/json_record.h"

namespace ambit::service {
namespace {

constexpr std::string_view kSessionUseRow = "session_use";

Time time_in(const store::AccountRow& row) {
  return JsonRecord::stored(row.json).time("time").value_or(Time());
}

std::string_view row_kind(bool of_session) { return of_session ? kSessionUseRow : kTokenUseRow; }

// The default if there is none.
Time saved_use(store::Reader& reader, const std::string& id, bool of_session) {
  const std::optional<store::AccountRow> row = reader.row(row_kind(of_session), id);
  return row ? time_in(*row) : Time();
}

}  // namespace

void Uses::Unsaved::save(store::Writer& writer) const {
  if (!of_session || saved_use(writer, id, true) < time) writer.put_row(row());
}

store::AccountRow Uses::Unsaved::row() const {
  return {.kind = std::string(row_kind(of_session)),
          .key = id,
          .json = model::JsonObject().add("time", format_time(time)).text(),
          .expires = of_session ? std::optional(time + kSessionIdleTime) : std::nullopt};
}

Uses::Uses(store::Reader& reader) {
  for (const store::AccountRow& row : reader.rows(kSessionUseRow))
    uses_[row.key] = {time_in(row), time_in(row), true};
}

bool Uses::is_idle(const TokenInfo& token, Time last, Time now) {
  return token.session && now >= std::max(last, token.created) + kSessionIdleTime;
}

bool Uses::is_idle(const TokenInfo& token, Time now) const {
  const std::scoped_lock lock(mutex_);
  const auto found = uses_.find(token.id);
  return is_idle(token, found == uses_.end() ? Time() : found->second.last, now);
}

bool Uses::note(const TokenInfo& token, Time now) {
  const std::scoped_lock lock(mutex_);
  Use& use = uses_[token.id];
  if (is_idle(token, use.last, now)) return false;
  use.last = std::max(use.last, now);
  use.of_session = token.session.has_value();
  if (now - use.saved >= std::chrono::minutes(use.of_session ? 1 : 60)) {
    use.saved = now;
    behind_.push_back(token.id);
  }
  return true;
}

Uses::Unsaved Uses::start(const TokenInfo& token, Time now) {
  const std::scoped_lock lock(mutex_);
  uses_[token.id] = {now, now, token.session.has_value()};
  return {token.id, now, token.session.has_value()};
}

void Uses::learn(const TokenInfo& token, store::Reader& reader) {
  const Time saved = saved_use(reader, token.id, true);
  const std::scoped_lock lock(mutex_);
  Use& use = uses_[token.id];
  use = {std::max(use.last, saved), std::max(use.saved, saved), true};
}

std::optional<Time> Uses::last(const TokenInfo& token, store::Reader& reader) const {
  Time time = saved_use(reader, token.id, token.session.has_value());
  const std::scoped_lock lock(mutex_);
  if (const auto found = uses_.find(token.id); found != uses_.end())
    time = std::max(time, found->second.last);
  return time == Time() ? std::nullopt : std::optional(time);
}

std::vector<Uses::Unsaved> Uses::take_unsaved(Time now, bool all) {
  std::vector<Unsaved> due;
  const std::scoped_lock lock(mutex_);
  for (std::string& id : std::exchange(behind_, {})) {
    Use& use = uses_.at(id);
    use.saved = use.last;
    due.push_back({std::move(id), use.last, use.of_session});
  }
  if (!all && now - swept_ < kSessionIdleTime) return due;
  swept_ = now;
  std::erase_if(uses_, [&](const auto& entry) {
    const auto& [id, use] = entry;
    const bool quiet = now - use.last >= kSessionIdleTime;
    if ((all || quiet) && use.last > use.saved) due.push_back({id, use.last, use.of_session});
    return quiet;
  });
  return due;
}

}  // namespace ambit::service
