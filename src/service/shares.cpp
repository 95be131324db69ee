#include "service/shares.h"

#include <algorithm>
#include <utility>

namespace ambit::service {
namespace {

// For how long the count of a caller who has not come back is worth its memory.
constexpr std::int64_t kIntervalsRemembered = 1000;

}  // namespace

std::optional<std::uint64_t> Shares::take(const std::string& caller, Time now) {
  if (shares_.size() >= crowded_at_) forget_the_quiet(now);
  Share& share = shares_[caller];
  // The upper end is for a clock that was set back.
  share.refilled = std::clamp(share.refilled, now, now + burst_ * interval_);
  if (share.refilled - now > (burst_ - 1) * interval_) {
    ++share.missed;
    return std::nullopt;
  }
  share.refilled += interval_;
  return std::exchange(share.missed, 0);
}

void Shares::forget_the_quiet(Time now) {
  std::erase_if(shares_, [&](const auto& named) {
    const Share& share = named.second;
    return share.refilled + (share.missed == 0 ? 0 : kIntervalsRemembered) * interval_ <= now;
  });
  crowded_at_ = std::max(crowded_at_, 2 * shares_.size());
}

}  // namespace ambit::service
