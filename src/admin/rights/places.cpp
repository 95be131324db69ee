#include "admin/rights/places.h"

#include <algorithm>
#include <vector>

namespace ambit::admin {
namespace {

using engine::kNoEntity;

// From the entity up to the root.
std::vector<EntityId> way_up(const engine::State& state, EntityId id) {
  std::vector<EntityId> way;
  for (; id != kNoEntity; id = state.entities[id].parent) way.push_back(id);
  return way;
}

}  // namespace

EntityId nearest_scope(const engine::State& state, EntityId id) {
  while (id != engine::kRoot && !state.type_of(id).scope) id = state.entities[id].parent;
  return id;
}

bool are_in_line(const engine::State& state, EntityId a, EntityId b) {
  return state.entities.is_at_or_beneath(a, b) || state.entities.is_at_or_beneath(b, a);
}

EntityId seal_over(const engine::State& state, EntityId id) noexcept {
  while (id != engine::kNoEntity && !state.entities[id].is(engine::Entity::kSealed))
    id = state.entities[id].parent;
  return id;
}

bool is_seal_between(const engine::State& state, EntityId a, EntityId b) {
  std::vector<EntityId> from_a = way_up(state, a);
  std::vector<EntityId> from_b = way_up(state, b);
  while (!from_a.empty() && !from_b.empty() && from_a.back() == from_b.back()) {
    from_a.pop_back();
    from_b.pop_back();
  }
  const auto sealed = [&](EntityId id) { return state.entities[id].is(engine::Entity::kSealed); };
  return std::ranges::any_of(from_a, sealed) || std::ranges::any_of(from_b, sealed);
}

bool is_sideways(const engine::State& state, std::string_view who, bool holding,
                 std::string_view place) {
  const EntityId named = state.find(who);
  const EntityId target = state.find(place);
  if (named == kNoEntity || target == kNoEntity) return false;
  if (holding && is_seal_between(state, named, target)) return true;
  return named != engine::kRoot &&
         !are_in_line(state, state.entities[named].parent, nearest_scope(state, target));
}

bool is_usable_at(const engine::State& state, const model::Role& role, EntityId place) {
  if (role.owner.empty()) return true;
  const EntityId owner = state.find(role.owner);
  return owner != kNoEntity && state.entities.is_at_or_beneath(place, owner);
}

}  // namespace ambit::admin
