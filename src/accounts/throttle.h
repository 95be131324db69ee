// Delays that grow with failures.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <span>
#include <string>
#include <unordered_map>

#include "ambit/time.h"

namespace ambit::accounts {

inline constexpr std::chrono::seconds kLongestDelay{900};

// After the `free` failures the next try waits a second, and then twice as long each time. One
// failure is forgotten in each `forgetting`.
struct Patience {
  std::int64_t free = 0;
  std::chrono::seconds forgetting{};
};
inline constexpr Patience kWithAnAccount{5, std::chrono::hours(1)};
inline constexpr Patience kWithAnAddress{30, std::chrono::minutes(20)};

struct Strikes {
  // Throws Failure while a try must wait.
  void require_patience(Patience patience, Time now) const;
  void add(Patience patience, Time now);

  std::int64_t count = 0;
  Time last{};
  // Up to when failures have been forgotten.
  Time aged{};
};

// Keeps strikes by name. Safe from any thread.
class Throttle {
 public:
  struct Key {
    std::string name;
    Patience patience;
  };

  virtual ~Throttle() = default;

  // Counts a failure against each in advance, so that tries in parallel gain nothing. Throws
  // Failure, with nothing counted, if one must wait.
  virtual void charge(std::span<const Key> keys, Time now) = 0;
  // For a try that succeeded: it takes that one failure back, or all of them.
  virtual void refund(const Key& key) = 0;
  virtual void forgive(const Key& key) = 0;
};

// In memory, and only a bounded number.
class LocalThrottle final : public Throttle {
 public:
  static constexpr std::size_t kKeys = 100'000;

  void charge(std::span<const Key> keys, Time now) override;
  void refund(const Key& key) override;
  void forgive(const Key& key) override;

  std::size_t size() const;

 private:
  static std::uint64_t digest(const Key& key);
  void make_room();

  mutable std::mutex mutex_;
  std::unordered_map<std::uint64_t, Strikes> strikes_;
};

}  // namespace ambit::accounts
