#pragma once

#include <array>
#include <cstdint>

#include "engine/state.h"

namespace ambit::broker {

// Where a decision about one entity reads. Between two messages of a device, those of the others
// push all of it out of the caches, and the decision would wait for one line after another.
// It only guides prefetching.
class Trail {
 public:
  Trail() = default;
  Trail(const engine::Entities& entities, engine::EntityId start);

  // `entities` must be those that it was made from.
  void prefetch(const engine::Entities& entities) const noexcept;

 private:
  std::uint32_t key_hash_ = 0;
  // The nearest entities on the way up, and their groups. The root fills the rest.
  std::array<engine::EntityId, 6> stops_{};
};

}  // namespace ambit::broker
