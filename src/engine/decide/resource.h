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
  // The stored one, or else the placed one.
  static std::optional<Resource> resolve(const State& state, const model::Type& type,
                                         const Entities::Key& key,
                                         const Properties* properties) noexcept {
    const EntityId stored = state.entities.find(key);
    if (stored == kNoEntity) return place(state, type, key.id, properties);
    return Resource{&type, key.id, stored, state.entities[stored].parent, properties};
  }
  // Nothing for an unknown type, too.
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
  // If the target is a group that is reached through a member: that member, or kNoEntity for a
  // resource that is not stored.
  bool through_member = false;
  EntityId member = kNoEntity;
};

// Visits the groups in `properties.groups` that could hold the unstored resource.
bool any_claimed_group(const State& state, const Resource& resource,
                       FunctionRef<bool(EntityId)> visit);

// Visits each route, nearest first, until `visit` returns true. The walk costs the tree's depth.
template <typename Visit>
bool any_route(const State& state, const Resource& resource, Visit visit) {
  const Entities& entities = state.entities;
  EntityId node = resource.stored;
  EntityId parent = resource.parent;
  TypeId type = resource.type->id;
  bool sealed = false;
  for (bool first = true;; first = false) {
    const auto visit_group = [&](EntityId group) {
      return visit(
          Route{group, first ? Relation::kMember : Relation::kBeneath, sealed, true, node});
    };
    if (node == kNoEntity) {
      sealed = resource.type->sealed;
      if (any_claimed_group(state, resource, visit_group)) return true;
    } else {
      if (visit(Route{node, first ? Relation::kSelf : Relation::kBeneath, sealed})) return true;
      sealed = sealed || entities[node].is(Entity::kSealed);
      for (const EntityId group : entities.groups(node)) {
        if (visit_group(group)) return true;
      }
    }
    if (parent == kNoEntity) return false;
    for (const EntityId group : entities.auto_groups(parent)) {
      if (state.type_of(group).members[type] && visit_group(group)) return true;
    }
    node = parent;
    parent = entities[node].parent;
    type = entities[node].type;
  }
}

}  // namespace ambit::engine
