#pragma once

#include <span>
#include <string_view>

#include "naive/random.h"
#include "naive/world.h"

namespace ambit::testing {

// One kind of edit. It may leave the world invalid or unchanged, or throw std::out_of_range if the
// world has nothing to apply it to.
struct Mutation {
  std::string_view name;
  void (*apply)(naive::World&, naive::Random&);
};

std::span<const Mutation> mutations();

}  // namespace ambit::testing
