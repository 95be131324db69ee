#pragma once

#include <optional>
#include <string_view>

#include "engine/decide/function_ref.h"
#include "engine/state.h"

namespace ambit::engine {

// What is asked about. It views the question's text.
struct Resource {
  static Resource of(const State& state, EntityId id, const Properties* properties) noexcept {
    return {&state.type_of(id), state.entities.id_text(id), id, state.entities[id].parent,
            properties};
  }
  // One that is not stored, where its properties put it. Nothing if it cannot stand there.
  static std::optional<Resource> place(const State& state, const model::Type& type,
                                       std::string_view id, const Properties* properties) noexcept;
  // The stored one, or else the placed one. Nothing for an unknown type, too.
  static std::optional<Resource> resolve(const State& state, const Ref& ref,
                                         const Properties* properties) noexcept;

  const model::Type* type = nullptr;
  std::string_view id{};
  EntityId stored = kNoEntity;
  // kNoEntity for the root.
  EntityId parent = kNoEntity;
  const Properties* properties = nullptr;
};

// A way from a resource up to an entity whose grants could reach it.
struct Route {
  EntityId target = kNoEntity;
  Relation relation = Relation::kSelf;
  // A sealed entity is on the way.
  bool sealed = false;
  // The target is a group, reached through one of its members.
  bool through_member = false;
};

using GroupVisitor = FunctionRef<bool(EntityId)>;

// Each visits groups until `visit` returns true. First: the automatic ones under `parent` that take
// the type.
bool any_auto_group(const State& state, EntityId parent, TypeId type, GroupVisitor visit);
// The automatic ones, and those in `properties.groups` that could hold it.
bool any_group_of_unstored(const State& state, const Resource& resource, GroupVisitor visit);

// Visits each route and its target, nearest first, until `visit` returns true.
template <typename Visit>
bool any_route(const State& state, const Resource& resource, Visit visit) {
  const Entities& entities = state.entities;
  const auto group_visitor = [&](Relation relation, bool sealed) {
    return [&entities, &visit, relation, sealed](EntityId group) {
      return visit(Route{group, relation, sealed, true}, entities[group]);
    };
  };
  Route route{resource.stored};
  if (resource.stored == kNoEntity) {
    route = {resource.parent, Relation::kBeneath, resource.type->sealed};
    if (any_group_of_unstored(state, resource, group_visitor(Relation::kMember, route.sealed))) {
      return true;
    }
  }
  for (const Entity* entity = &entities[route.target]; !visit(route, *entity);) {
    if (entity->parent == kNoEntity) return false;
    const Entity& parent = entities[entity->parent];
    const bool sealed = route.sealed || entity->is(Entity::kSealed);
    const bool may_be_in_auto_group = parent.is(Entity::kOwnsAutoGroups);
    if (may_be_in_auto_group || entity->has_groups()) {
      const auto visit_group = group_visitor(
          route.relation == Relation::kSelf ? Relation::kMember : Relation::kBeneath, sealed);
      for (const EntityId group : entities.groups(route.target)) {
        if (visit_group(group)) return true;
      }
      if (may_be_in_auto_group && any_auto_group(state, entity->parent, entity->type, visit_group))
        break;
    }
    route = {entity->parent, Relation::kBeneath, sealed};
    entity = &parent;
  }
  return true;
}

}  // namespace ambit::engine
