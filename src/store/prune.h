#pragma once

#include <cstdint>
#include <string>

#include "store/horizon.h"

namespace ambit::store {

struct Pruning {
  // The entries from before this time go.
  Time before{};
  // Of the event that the log gets.
  Time now{};
  std::string actor{};
};

struct Pruned {
  std::uint64_t entries = 0;
  Horizon horizon{};
};

// Removes the start of the log, beside running nodes. It verifies the store first, and throws Error
// at a fault, whose evidence it would destroy. If it is cut short, the next call finishes the work.
Pruned prune(Store& store, const Pruning& pruning, const Progress& progress = {});

}  // namespace ambit::store
