#include "accounts/throttle.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "accounts/failure.h"
#include "service/secrets.h"

namespace ambit::accounts {
namespace {

// Enough for the longest delay.
constexpr std::int64_t kDoublings = 10;

}  // namespace

void Strikes::require_patience(Patience patience, Time now) const {
  if (count < patience.free) return;
  const std::chrono::seconds doubled(1U << std::min(count - patience.free, kDoublings));
  const Time ready = std::min(last, now) + std::min(doubled, kLongestDelay);
  // A clock that was set back must not lock anyone out until it has caught up.
  if (now >= ready || last > now + kLongestDelay) return;
  const auto wait = std::chrono::ceil<std::chrono::seconds>(ready - now);
  throw Failure(
      Failure::Kind::kTooFast, "too_many_attempts",
      fmt::format("There were too many failed attempts. Try again in {} s.", wait.count()), wait);
}

void Strikes::add(Patience patience, Time now) {
  aged = std::min(aged, now);
  const std::int64_t forgotten = (now - aged) / patience.forgetting;
  aged = forgotten < count ? aged + forgotten * patience.forgetting : now;
  count = std::min(std::max<std::int64_t>(count - forgotten, 0) + 1, patience.free + kDoublings);
  last = now;
}

void LocalThrottle::charge(std::span<const Key> keys, Time now) {
  const std::scoped_lock lock(mutex_);
  for (const Key& key : keys) {
    const auto found = strikes_.find(digest(key));
    if (found != strikes_.end()) found->second.require_patience(key.patience, now);
  }
  if (strikes_.size() + keys.size() > kKeys) make_room();
  for (const Key& key : keys) strikes_[digest(key)].add(key.patience, now);
}

void LocalThrottle::refund(const Key& key) {
  const std::scoped_lock lock(mutex_);
  const auto found = strikes_.find(digest(key));
  if (found != strikes_.end() && --found->second.count <= 0) strikes_.erase(found);
}

void LocalThrottle::forgive(const Key& key) {
  const std::scoped_lock lock(mutex_);
  strikes_.erase(digest(key));
}

std::size_t LocalThrottle::size() const {
  const std::scoped_lock lock(mutex_);
  return strikes_.size();
}

std::uint64_t LocalThrottle::digest(const Key& key) {
  static const std::string seed = service::random_secret();
  std::uint64_t number = 0;
  std::memcpy(&number, service::hash_of(seed + key.name).data(), sizeof number);
  return number;
}

// Those with the fewest go first, so a flood of new names frees nobody who is being guessed at.
void LocalThrottle::make_room() {
  for (std::int64_t most = 1; strikes_.size() > kKeys / 4 * 3; ++most)
    std::erase_if(strikes_, [&](const auto& entry) { return entry.second.count <= most; });
}

}  // namespace ambit::accounts
