#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>

#include "ambit/time.h"

namespace ambit::service {

// Bounds what callers can make the store write with no right to change anything. Each may take
// `burst` turns at once, and earns one back each `interval`. For one thread at a time.
class Shares {
 public:
  Shares(std::int64_t burst, Time::duration interval) : burst_(burst), interval_(interval) {}

  // Nothing if the caller has none left. Otherwise, how often they had none since their last turn.
  std::optional<std::uint64_t> take(const std::string& caller, Time now);

 private:
  struct Share {
    // When it is whole again.
    Time refilled{};
    std::uint64_t missed = 0;
  };

  void forget_the_quiet(Time now);

  std::int64_t burst_;
  Time::duration interval_;
  std::unordered_map<std::string, Share> shares_;
  std::size_t crowded_at_ = 1024;
};

}  // namespace ambit::service
