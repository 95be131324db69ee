#pragma once

#include <string>

#include "engine/state.h"
#include "model/change.h"
#include "naive/random.h"

namespace ambit::testing {

// The tests' present. Grants that end do so an hour or three hours later.
inline constexpr Time kNow = std::chrono::sys_days{std::chrono::year{2030} / 1 / 1};

// One to three records of any kind, mostly plausible, and often about `caller`, which may be empty.
model::Change random_change(const engine::State& state, const std::string& caller,
                            naive::Random& random);

}  // namespace ambit::testing
