#include "engine/decide/resource.h"

#include <algorithm>

#include "model/text.h"

namespace ambit::engine {

std::optional<Resource> Resource::place(const State& state, const model::Type& type,
                                        std::string_view id,
                                        const Properties* properties) noexcept {
  if (model::id_fault(id)) return std::nullopt;
  EntityId parent = kRoot;
  const Value* named = properties ? properties->find("parent") : nullptr;
  if (named && !named->is_null()) {
    parent = named->if_string() ? state.find(*named->if_string()) : kNoEntity;
  }
  if (parent == kNoEntity || !type.parents[state.entities[parent].type]) return std::nullopt;
  return Resource{&type, id, kNoEntity, parent, properties};
}

std::optional<Resource> Resource::resolve(const State& state, const Ref& ref,
                                          const Properties* properties) noexcept {
  const TypeId type = state.schema->find(ref.type);
  if (type == model::kNoType) return std::nullopt;
  const EntityId stored = state.entities.find(type, ref.id);
  if (stored != kNoEntity) return of(state, stored, properties);
  return place(state, (*state.schema)[type], ref.id, properties);
}

bool any_auto_group(const State& state, EntityId parent, TypeId type, GroupVisitor visit) {
  if ((*state.schema)[type].joins.empty()) return false;
  return std::ranges::any_of(state.entities.auto_groups(parent), [&](EntityId group) {
    return state.type_of(group).members[type] && visit(group);
  });
}

bool any_group_of_unstored(const State& state, const Resource& resource, GroupVisitor visit) {
  if (any_auto_group(state, resource.parent, resource.type->id, visit)) return true;
  const Value* groups = resource.properties ? resource.properties->find("groups") : nullptr;
  if (!groups || !groups->if_list()) return false;
  return std::ranges::any_of(*groups->if_list(), [&](const Value& ref) {
    const EntityId group = ref.if_string() ? state.find(*ref.if_string()) : kNoEntity;
    return group != kNoEntity && state.entities[group].parent == resource.parent &&
           !state.entities[group].is(Entity::kAutomatic) &&
           state.type_of(group).members[resource.type->id] && visit(group);
  });
}

}  // namespace ambit::engine
