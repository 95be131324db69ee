// Custom roles.

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "admin/rights/entrustment.h"
#include "admin/rights/places.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using model::quote;
using model::RoleId;
using model::RoleRecord;
using model::Roles;

void require_holding(const Hearing& hearing, Time until, const std::string& key, EntityId place) {
  if (until != kForever)
    hearing.forbid(fmt::format("holding {} at {}, with no end", quote(key), hearing.quoted(place)),
                   place);
}

void require_ownership(const Hearing& hearing, const Roles& roles, const std::string& key,
                       EntityId owner) {
  const RoleId role = roles.find(key);
  // Otherwise its key is faulty, which validation reports.
  if (role == model::kNoRole) return;
  require_holding(hearing, Delegation(hearing.standing(), owner).holds_throughout(roles, role), key,
                  owner);
}

void judge_definition(const Hearing& hearing, const RoleRecord& record) {
  const EntityId owner = hearing.stored(*record.owner);
  if (!hearing.state().type_of(owner).scope) {
    hearing.require("read", owner);
    hearing.invalid(record.owner->at,
                    hearing.quoted(owner) + " cannot own a role: it is not a scope",
                    "name a scope");
  }
  hearing.require("manage_roles", owner);
  if (record.assigns == model::Assigns::kAll || !record.assignable.empty()) {
    hearing.forbid("the operator: a custom role's `assigns` can only be `held`", owner);
  }
  for (const model::Text& key : record.includes) find_role(hearing, key, owner);
  for (const model::Text& key : record.options) find_role(hearing, key, owner);
  require_ownership(hearing, *hearing.roles, record.key.value, owner);
  const RoleId role = hearing.roles->find(record.key.value);
  if (role == model::kNoRole) return;
  std::vector<RoleId> first = (*hearing.roles)[role].options;
  first.push_back(role);
  refuse_support_roles(
      hearing, keys_of(*hearing.roles, hearing.roles->effective(std::move(first), {})), owner);
}

// The role, and those that bring it. Sorted.
std::vector<RoleId> roles_bringing(const Roles& roles, RoleId role) {
  std::vector<RoleId> found;
  for (RoleId id = 0; id < roles.size(); ++id) {
    std::vector<RoleId> first = roles[id].options;
    first.push_back(id);
    if (std::ranges::binary_search(roles.effective(std::move(first), {}), role))
      found.push_back(id);
  }
  return found;
}

// Its effective roles once the change is made.
std::vector<RoleId> foreseen(const Hearing& hearing, const engine::Access& access) {
  const auto translated = [&](const std::vector<RoleId>& ids) {
    std::vector<RoleId> later;
    for (const RoleId id : ids) {
      const RoleId found = hearing.roles->find((*hearing.state().roles)[id].key);
      if (found != model::kNoRole) later.push_back(found);
    }
    return later;
  };
  std::vector<RoleId> first = access.with;
  first.push_back(access.role);
  return hearing.roles->effective(translated(first), translated(access.without));
}

// A new definition changes every grant that brings the role.
void judge_grants_of(Hearing& hearing, const RoleRecord& old) {
  const engine::State& state = hearing.state();
  const RoleId later = hearing.roles->find(old.key.value);
  for (const engine::Grant& grant :
       engine::grants_of(state, roles_bringing(*state.roles, state.roles->find(old.key.value)))) {
    hearing.redefined_at.insert(state.ref(grant.place).to_string());
    const std::vector<RoleId> effective = foreseen(hearing, state.grants.access(grant));
    if (grant.who.kind() >= engine::Who::Kind::kHolding &&
        has_holder_limits(*hearing.roles, effective) &&
        !has_holder_limits(*state.roles, state.grants.access(grant).effective)) {
      hearing.conflict(
          "holder_limit",
          "the role would bring holder limits to a grant whose holders cannot be counted",
          "first remove its grants to `anyone`, to `type:*` and with `holding`", grant.place);
    }
    if (!old.owner) continue;
    refuse_platform_decide(hearing, later, grant.place);
    if (later != model::kNoRole &&
        is_seal_between(state, grant.place, state.find(old.owner->value))) {
      require_holding(hearing,
                      Delegation(hearing.standing(), grant.place).holds(*hearing.roles, later),
                      old.key.value, grant.place);
    }
    std::set<std::string> differing;
    std::ranges::set_symmetric_difference(
        keys_of(*state.roles, state.grants.access(grant).effective),
        keys_of(*hearing.roles, effective), std::inserter(differing, differing.end()));
    require_holders(hearing, grant.place, differing, state.grants.until(grant).value_or(kForever));
  }
}

void judge_old_version(Hearing& hearing, const RoleRecord& old,
                       const Draft::Entry<RoleRecord>& entry) {
  if (old.owner) {
    const EntityId owner = hearing.state().find(old.owner->value);
    if (!hearing.standing().may("manage_roles", owner) && !entry.removed && entry.record.owner &&
        entry.record.owner->value != old.owner->value) {
      hearing.require("manage_roles", hearing.stored(*entry.record.owner));
      hearing.conflict("id_taken", fmt::format("the key {} is taken", quote(old.key.value)),
                       "choose another, or let one be generated", engine::kNoEntity);
    }
    hearing.require("manage_roles", owner);
    require_ownership(hearing, *hearing.state().roles, old.key.value, owner);
  }
  judge_grants_of(hearing, old);
}

}  // namespace

RoleId find_role(const Hearing& hearing, const model::Text& key, EntityId place) {
  const RoleId role = hearing.roles->find(key.value);
  if (role != model::kNoRole && is_usable_at(hearing.state(), (*hearing.roles)[role], place))
    return role;
  hearing.invalid(key.at,
                  fmt::format("there is no role {} that can be used at {}", quote(key.value),
                              hearing.quoted(place)),
                  "name a built-in role, or a custom one whose owner is there or above");
}

void judge_roles(Hearing& hearing) {
  if (hearing.caller.is_operator) return;
  for (const auto& [key, entry] : hearing.draft.all<RoleRecord>()) {
    hearing.turn_to((entry.removed ? "delete " : "write ") + model::describe(entry.record),
                    entry.record.key.at);
    if (const RoleRecord* old = engine::stored_role(hearing.before, key))
      judge_old_version(hearing, *old, entry);
    if (!entry.removed && entry.record.owner) judge_definition(hearing, entry.record);
  }
}

// A custom role takes its grants along, and what names its holders. A built-in one is refused.
void follow_role_deletions(Hearing& hearing) {
  const engine::State& state = hearing.before;
  std::vector<RoleId> deleted;
  for (const model::Text& key : hearing.change.remove.roles) {
    const RoleId role = state.roles->find(key.value);
    if (!(*state.roles)[role].owner.empty()) deleted.push_back(role);
  }
  if (deleted.empty()) return;
  std::ranges::sort(deleted);
  const auto remove_all = [&](const auto& found) {
    for (const auto& one : found) hearing.draft.imply_removal(engine::stored_record(state, one));
  };
  remove_all(engine::grants_of(state, deleted));
  for (const engine::Holding& holding : state.holdings.all()) {
    if (!std::ranges::binary_search(deleted, holding.role)) continue;
    remove_all(engine::grants_to(state, holding.who()));
    for (const engine::PlacedRule& rule : engine::rules_for(state, holding.who())) {
      hearing.require("manage_rules", hearing.state().find(state.ref(rule.scope)));
      hearing.draft.imply_removal(engine::stored_record(state, rule));
    }
  }
}

}  // namespace ambit::admin
