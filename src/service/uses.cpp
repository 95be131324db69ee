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

store::AccountRow row_of(const std::string& id, Time time, bool of_session) {
  return {.kind = std::string(of_session ? kSessionUseRow : kTokenUseRow),
          .key = id,
          .json = model::JsonObject().add("time", format_time(time)).text(),
          .expires = of_session ? std::optional(time + kSessionIdleTime) : std::nullopt};
}

}  // namespace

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

void Uses::start(const TokenInfo& token, Time now) {
  const std::scoped_lock lock(mutex_);
  uses_[token.id] = {now, now, token.session.has_value()};
  behind_.push_back(token.id);
}

std::optional<Time> Uses::last(const TokenInfo& token, store::Reader& reader) const {
  {
    const std::scoped_lock lock(mutex_);
    const auto found = uses_.find(token.id);
    if (found != uses_.end() && found->second.last != Time()) return found->second.last;
  }
  const std::optional<store::AccountRow> row = reader.row(kTokenUseRow, token.id);
  return row ? std::optional(time_in(*row)) : std::nullopt;
}

std::vector<store::AccountRow> Uses::take_unsaved(Time now, bool all) {
  std::vector<std::pair<std::string, Use>> due;
  {
    const std::scoped_lock lock(mutex_);
    for (std::string& id : std::exchange(behind_, {})) {
      Use& use = uses_.at(id);
      use.saved = use.last;
      due.emplace_back(std::move(id), use);
    }
    if (all || now - swept_ >= kSessionIdleTime) {
      swept_ = now;
      std::erase_if(uses_, [&](const auto& entry) {
        const bool quiet = now - entry.second.last >= kSessionIdleTime;
        if ((all || quiet) && entry.second.last > entry.second.saved) due.push_back(entry);
        return quiet;
      });
    }
  }
  std::vector<store::AccountRow> rows;
  rows.reserve(due.size());
  for (const auto& [id, use] : due) rows.push_back(row_of(id, use.last, use.of_session));
  return rows;
}

}  // namespace ambit::service
