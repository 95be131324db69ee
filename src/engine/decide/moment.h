#pragma once

#include <optional>

#include "ambit/time.h"
#include "engine/index/grants.h"

namespace ambit::engine {

// The time of a question. Most meet no grant that expires, so the clock is read only on demand,
// and then once.
class Moment {
 public:
  using Clock = Time (*)() noexcept;

  Moment(std::optional<Time> time, Clock clock) noexcept : time_(time), clock_(clock) {}

  bool has_expired(const Grants& grants, const Grant& grant) const noexcept {
    if (grant.deadline == Grant::kPermanent) return false;
    if (!time_) time_ = clock_();
    return *time_ >= *grants.until(grant);
  }

 private:
  mutable std::optional<Time> time_;
  Clock clock_;
};

}  // namespace ambit::engine
