#include "service/refusal_log.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "model/text.h"

namespace ambit::service {
namespace {

std::string shortened(std::string_view attempt) {
  if (attempt.size() <= kAttemptBytes) return std::string(attempt);
  attempt = attempt.substr(0, kAttemptBytes);
  return std::string(attempt.substr(0, model::find_invalid_utf8(attempt).value_or(kAttemptBytes))) +
         "...";
}

std::vector<std::string> first_scopes(const std::vector<std::string>& scopes) {
  std::vector<std::string> kept;
  std::set<std::string_view> seen;
  std::size_t bytes = 0;
  for (const std::string& scope : scopes) {
    if (!seen.insert(scope).second) continue;
    bytes += scope.size();
    if (bytes > kAttemptScopeBytes) break;
    kept.push_back(scope);
  }
  return kept;
}

}  // namespace

std::optional<RefusalLog::Draft> RefusalLog::admit(const admin::Refusal& refusal,
                                                   const admin::Caller& caller, Time now) {
  const admin::Refusal::Details& details = refusal.details();
  if (refusal.kind() != admin::Refusal::Kind::kForbidden && details.attempt.empty())
    return std::nullopt;
  if (shares_.size() >= crowded_at_) forget_the_quiet(now);
  Share& share = shares_[caller.ref];
  // The upper end is for a clock that was set back.
  share.refilled = std::clamp(share.refilled, now, now + kRefusalBurst * kRefusalInterval);
  if (share.refilled - now > (kRefusalBurst - 1) * kRefusalInterval) {
    ++share.left_out;
    return std::nullopt;
  }
  share.refilled += kRefusalInterval;
  std::string attempt = shortened(details.attempt);
  if (const std::uint64_t left_out = std::exchange(share.left_out, 0))
    attempt += fmt::format(" (earlier refusals of this caller that were not logged: {})", left_out);
  store::Entry entry{.time = now,
                     .actor = caller.ref,
                     .admin_area = caller.admin_area,
                     .refusal = refusal.code(),
                     .attempt = std::move(attempt)};
  return Draft{std::move(entry), first_scopes(details.scopes)};
}

void RefusalLog::forget_the_quiet(Time now) {
  std::erase_if(shares_, [&](const auto& named) {
    return named.second.refilled <= now && named.second.left_out == 0;
  });
  crowded_at_ = std::max(crowded_at_, 2 * shares_.size());
}

}  // namespace ambit::service
