#include "engine/change/apply.h"

#include <algorithm>
#include <unordered_set>

#include "engine/change/reshape.h"
#include "engine/change/stored.h"
#include "engine/construct/build.h"
#include "engine/construct/steps.h"
#include "model/relocate.h"

namespace ambit::engine {
namespace {

// With fewer new entities than this, or than half of those there are, steps beat a rebuild.
constexpr std::size_t kManyEntities = 20'000;

// The stored records that the patch does not name, and then those that it puts.
template <typename Records>
Records merged(Records stored, const Records& put, const Records& remove,
               model::Diagnostics& diagnostics) {
  std::unordered_set<std::string> named;
  if (!stored.empty()) {
    for (const auto& record : put) named.insert(model::key_of(record));
    for (const auto& record : remove) named.insert(model::key_of(record));
  }
  std::erase_if(stored, [&](const auto& record) { return named.contains(model::key_of(record)); });
  for (auto& record : stored) record = model::adopted(std::move(record), diagnostics);
  stored.insert(stored.end(), put.begin(), put.end());
  return stored;
}

std::shared_ptr<const State> rebuild(const State& before, const model::Patch& patch,
                                     model::Diagnostics& diagnostics) {
  model::Records all = stored_records(before);
  all.types = merged(std::move(all.types), patch.put.types, patch.remove.types, diagnostics);
  all.roles = merged(std::move(all.roles), patch.put.roles, patch.remove.roles, diagnostics);
  const auto merge = [&](auto model::Facts::* kind) {
    all.facts.*kind = merged(std::move(all.facts.*kind), patch.put.facts.*kind,
                             patch.remove.facts.*kind, diagnostics);
  };
  merge(&model::Facts::entities);
  merge(&model::Facts::grants);
  merge(&model::Facts::rules);
  return build(all, diagnostics);
}

// A holding lasts while some grant or rule names it.
void release(State& state, const State& before, Who who) {
  if (who.kind() != Who::Kind::kHolding || !state.grants.stakes(who).empty() ||
      !state.rules.stakes(who).empty())
    return;
  state.holdings.release(before.holdings[who]);
}

void take_out(State& state, const State& before, const Worklist& work) {
  for (const Grant& grant : work.old_grants)
    state.grants.remove(grant, state.entities.edit(grant.place).grantees);
  for (const PlacedRule& rule : work.old_rules)
    state.rules.remove(rule.scope, rule.resource, rule.rule);
  for (const Grant& grant : work.old_grants) release(state, before, grant.who);
  for (const PlacedRule& rule : work.old_rules) release(state, before, rule.rule.who);
}

// Roles are numbered in the order of their keys, so all that holds a number is renumbered.
void replace_roles(Site& site, const State& before, const std::vector<model::RoleRecord>& records) {
  State& state = site.state;
  define_roles(site, records);
  std::vector<model::RoleId> renumbered(before.roles->size());
  for (model::RoleId id = 0; id < renumbered.size(); ++id)
    renumbered[id] = state.roles->find((*before.roles)[id].key);
  state.grants.recompile(*state.schema, *state.roles, renumbered);
  state.holdings.renumber(renumbered);
}

// The custom roles whose owners the worklist moves or removes.
std::vector<model::RoleRecord> displaced_roles(Site& site, const State& before,
                                               const Worklist& work) {
  std::vector<model::RoleRecord> records;
  const auto is_scope = [&](EntityId id) { return before.type_of(id).scope; };
  if (std::ranges::none_of(work.removed, is_scope) && std::ranges::none_of(work.shifted, is_scope))
    return records;
  for (const model::RoleRecord& record : *before.role_records) {
    const EntityId owner = record.owner ? before.find(record.owner->value) : kNoEntity;
    if (work.removed.contains(owner) || work.shifted.contains(owner))
      records.push_back(model::adopted(record, site.diagnostics));
  }
  return records;
}

}  // namespace

std::shared_ptr<const State> apply(const State& before, const model::Patch& patch,
                                   model::Diagnostics& diagnostics) {
  if (!patch.put.types.empty() || !patch.remove.types.empty() ||
      patch.put.facts.entities.size() > std::max(kManyEntities, before.entities.size() / 2)) {
    return rebuild(before, patch, diagnostics);
  }
  const Worklist work(before, patch, diagnostics);
  const auto state = std::make_shared<State>(before);
  Site site(*state, diagnostics);
  take_out(*state, before, work);

  const bool roles_change = !patch.put.roles.empty() || !patch.remove.roles.empty();
  const std::vector<model::RoleRecord> roles =
      roles_change ? merged(*before.role_records, patch.put.roles, patch.remove.roles, diagnostics)
                   : displaced_roles(site, before, work);
  if (roles_change) replace_roles(site, before, roles);
  reshape(site, before, work);
  check_role_owners(site, roles);
  add_grants(site, work.facts.grants);
  add_rules(site, work.facts.rules);
  if (roles_change || !work.removed.empty())
    check_templates(site, merged(*before.type_records, {}, {}, diagnostics));
  return state;
}

}  // namespace ambit::engine
