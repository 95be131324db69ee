// How two entities stand to each other in the tree.
#pragma once

#include <string_view>

#include "engine/state.h"

namespace ambit::admin {

using engine::EntityId;

// The entity itself, if it is one.
EntityId nearest_scope(const engine::State& state, EntityId id);
// One is at or beneath the other.
bool are_in_line(const engine::State& state, EntityId a, EntityId b);
// A sealed entity is on the way from one to the other, not counting where the way turns.
bool is_seal_between(const engine::State& state, EntityId a, EntityId b);

// Whether a grant or rule at `place` would name someone from another branch of the tree, or holders
// across a seal. False if either names nothing.
bool is_sideways(const engine::State& state, std::string_view who, bool holding,
                 std::string_view place);
// Whether the role is built in, or its owner is at or above the place.
bool is_usable_at(const engine::State& state, const model::Role& role, EntityId place);

// The nearest sealed entity at or above it, or kNoEntity.
engine::EntityId seal_over(const engine::State& state, engine::EntityId id) noexcept;

}  // namespace ambit::admin
