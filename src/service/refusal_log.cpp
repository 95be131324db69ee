#include "service/refusal_log.h"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "model/text.h"

namespace ambit::service {
namespace {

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

std::string shortened(std::string_view attempt) {
  if (attempt.size() <= kAttemptBytes) return std::string(attempt);
  attempt = attempt.substr(0, kAttemptBytes);
  return std::string(attempt.substr(0, model::find_invalid_utf8(attempt).value_or(kAttemptBytes))) +
         "...";
}

std::optional<RefusalLog::Draft> RefusalLog::admit(const admin::Refusal& refusal,
                                                   const admin::Caller& caller, Time now) {
  const admin::Refusal::Details& details = refusal.details();
  if (refusal.kind() != admin::Refusal::Kind::kForbidden && details.attempt.empty())
    return std::nullopt;
  const std::optional<std::uint64_t> left_out = shares_.take(caller.ref, now);
  if (!left_out) return std::nullopt;
  std::string attempt = shortened(details.attempt);
  if (*left_out > 0)
    attempt +=
        fmt::format(" (earlier refusals of this caller that were not logged: {})", *left_out);
  store::Entry entry{.time = now,
                     .actor = caller.ref,
                     .admin_area = caller.admin_area,
                     .refusal = refusal.code(),
                     .attempt = std::move(attempt)};
  return Draft{std::move(entry), first_scopes(details.scopes)};
}

}  // namespace ambit::service
