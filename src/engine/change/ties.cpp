#include "engine/change/ties.h"

#include <algorithm>

namespace ambit::engine {
namespace {

using Shelf = Rosters::Shelf;

void add_shelf(const State& state, EntityId owner, Shelf shelf, const model::TypeSet& types,
               std::vector<EntityId>& found) {
  if (types.none()) return;
  for (const model::Type& type : state.schema->types()) {
    if (!types[type.id] || (shelf == Shelf::kChildren && !type.parents[state.entities[owner].type]))
      continue;
    for (const Rosters::Entry& entry : state.rosters.range(state.entities, owner, shelf, type.id)) {
      found.push_back(entry.entity);
    }
  }
}

void append(std::vector<PlacedRule>& rules, const std::vector<PlacedRule>& more) {
  rules.insert(rules.end(), more.begin(), more.end());
}

}  // namespace

std::vector<EntityId> children_of(const State& state, EntityId id) {
  std::vector<EntityId> found;
  add_shelf(state, id, Shelf::kChildren, state.type_of(id).beneath, found);
  return found;
}

std::vector<EntityId> subtree_of(const State& state, EntityId id) {
  std::vector<EntityId> found = {id};
  for (std::size_t next = 0; next < found.size(); ++next) {
    add_shelf(state, found[next], Shelf::kChildren, state.type_of(found[next]).beneath, found);
  }
  return found;
}

std::vector<EntityId> members_of(const State& state, EntityId group) {
  const Entity& entity = state.entities[group];
  const bool automatic = entity.is(Entity::kAutomatic);
  std::vector<EntityId> found;
  add_shelf(state, automatic ? entity.parent : group,
            automatic ? Shelf::kChildren : Shelf::kMembers, state.type_of(group).members, found);
  return found;
}

std::vector<EntityId> referrers_of(const State& state, EntityId id) {
  std::vector<EntityId> found;
  for (const auto& [named, from] : state.links.to(id)) found.push_back(from);
  return found;
}

std::optional<Who> own_form(const State& state, EntityId id) {
  if (state.type_of(id).principal) return Who(Who::Kind::kPrincipal, id);
  if (state.entities[id].is(Entity::kAutomatic)) return Who(Who::Kind::kAutoGroup, id);
  if (state.type_of(id).group) return Who(Who::Kind::kGroup, id);
  return std::nullopt;
}

std::vector<Who> forms_naming(const State& state, EntityId id) {
  std::vector<Who> forms;
  if (const std::optional<Who> own = own_form(state, id)) forms.push_back(*own);
  for (const Holding& holding : state.holdings.at(id)) forms.push_back(holding.who());
  return forms;
}

std::vector<Grant> grants_at(const State& state, EntityId target) {
  const Directory<Grant>& directory = state.grants.directory();
  std::vector<Grant> found;
  directory.crowds().for_each(target, state.entities[target].grantees, [&](Who who) {
    directory.for_each({target, who}, [&](const Grant& grant) { found.push_back(grant); });
  });
  return found;
}

std::vector<Grant> grants_to(const State& state, Who who) {
  std::vector<Grant> found;
  for (const Grants::Stake& stake : state.grants.stakes(who)) {
    state.grants.directory().for_each({stake.target, who},
                                      [&](const Grant& grant) { found.push_back(grant); });
  }
  return found;
}

std::vector<Grant> grants_of(const State& state, const std::vector<model::RoleId>& roles) {
  std::vector<std::uint32_t> accesses;
  for (const auto& [switches, number] : state.grants.accesses()) {
    if (std::ranges::binary_search(roles, switches.role)) accesses.push_back(number);
  }
  std::ranges::sort(accesses);
  std::vector<Grant> found;
  if (accesses.empty()) return found;
  state.grants.directory().for_all([&](const Grant& grant) {
    if (std::ranges::binary_search(accesses, grant.access)) found.push_back(grant);
  });
  return found;
}

std::vector<PlacedRule> rules_at(const State& state, EntityId scope) {
  std::vector<PlacedRule> found;
  if (!state.type_of(scope).scope) return found;
  for (const model::Type& type : state.schema->types())
    append(found, rules_at(state, scope, Topic::every(type.id)));
  for (const auto& [own, resource] : state.rules.named_in(scope))
    append(found, rules_at(state, scope, resource));
  return found;
}

std::vector<PlacedRule> rules_at(const State& state, EntityId scope, std::uint32_t resource) {
  std::vector<PlacedRule> found;
  const Topic* topic = state.rules.topic(scope, resource);
  if (!topic) return found;
  const Directory<Rule>& directory = state.rules.directory();
  directory.crowds().for_each(topic->number, topic->audience, [&](Who who) {
    directory.for_each({topic->number, who},
                       [&](const Rule& rule) { found.push_back({scope, resource, rule}); });
  });
  return found;
}

std::vector<PlacedRule> rules_on(const State& state, EntityId id) {
  std::vector<PlacedRule> found;
  if (state.rules.directory().size() == 0) return found;
  for (EntityId scope = state.entities[id].parent; scope != kNoEntity;
       scope = state.entities[scope].parent) {
    append(found, rules_at(state, scope, id));
  }
  return found;
}

std::vector<PlacedRule> rules_for(const State& state, Who who) {
  std::vector<PlacedRule> found;
  for (const Rules::Stake& stake : state.rules.stakes(who)) {
    state.rules.directory().for_each(
        {state.rules.topic(stake.scope, stake.resource)->number, who},
        [&](const Rule& rule) { found.push_back({stake.scope, stake.resource, rule}); });
  }
  return found;
}

}  // namespace ambit::engine
