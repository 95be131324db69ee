// The records that name an entity, found from the indexes. Each comes once, in no useful order.
#pragma once

#include <optional>
#include <vector>

#include "engine/state.h"

namespace ambit::engine {

// A rule, with the scope and the resource of its Topic.
struct PlacedRule {
  EntityId scope = kNoEntity;
  std::uint32_t resource = 0;
  Rule rule{};
};

// That of its resource.
inline const model::Type& type_of(const State& state, const PlacedRule& rule) {
  if (rule.resource < Topic::kEvery) return state.type_of(rule.resource);
  return (*state.schema)[static_cast<TypeId>(rule.resource)];
}

std::vector<EntityId> children_of(const State& state, EntityId id);
// The entity, and then all that are beneath it, each after its parent.
std::vector<EntityId> subtree_of(const State& state, EntityId id);
// Of an automatic group too, and of a suspended one.
std::vector<EntityId> members_of(const State& state, EntityId group);
// Those whose `created_by` or attributes name it.
std::vector<EntityId> referrers_of(const State& state, EntityId id);

// The `to` or `who` that names it, if it is a principal or a group.
std::optional<Who> own_form(const State& state, EntityId id);
// The forms of `to` and `who` that name it: as a principal or a group, and with a `holding`.
std::vector<Who> forms_naming(const State& state, EntityId id);

std::vector<Grant> grants_at(const State& state, EntityId target);
std::vector<Grant> grants_to(const State& state, Who who);
// Those whose role is one of these, which are sorted. It reads every grant if any has one.
std::vector<Grant> grants_of(const State& state, const std::vector<model::RoleId>& roles);

std::vector<PlacedRule> rules_at(const State& state, EntityId scope);
// The scope's rules on a Topic's resource.
std::vector<PlacedRule> rules_at(const State& state, EntityId scope, std::uint32_t resource);
// Those that name it as their resource.
std::vector<PlacedRule> rules_on(const State& state, EntityId id);
std::vector<PlacedRule> rules_for(const State& state, Who who);

}  // namespace ambit::engine
