#include "http/rate_limit.h"

#include <fmt/format.h>

#include <chrono>

namespace ambit::http {
namespace {

constexpr std::size_t kRateShards = 16;

}  // namespace

RateLimit::RateLimit(std::size_t per_second, std::size_t burst)
    : per_second_(per_second), shards_(per_second == 0 ? 0 : kRateShards) {
  for (Shard& shard : shards_) {
    shard.shares.emplace(
        static_cast<std::int64_t>(burst == 0 ? per_second : burst),
        Time::duration(std::chrono::seconds(1)) / static_cast<std::int64_t>(per_second));
  }
}

std::optional<Refusal> RateLimit::take(const std::string& caller) {
  if (shards_.empty()) return std::nullopt;
  Shard& shard = shards_[std::hash<std::string>()(caller) % shards_.size()];
  std::unique_lock lock(shard.mutex);
  const auto steady = std::chrono::steady_clock::now().time_since_epoch();
  if (shard.shares->take(caller, Time(std::chrono::floor<Time::duration>(steady))))
    return std::nullopt;
  lock.unlock();
  return Refusal(
      Status::kTooManyRequests, "too_many_requests",
      fmt::format("You are past the limit on requests, which is {} a second.", per_second_));
}

}  // namespace ambit::http
