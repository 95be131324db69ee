// Grants and rules that a change names.

#include <fmt/format.h>

#include <algorithm>

#include "admin/overlay.h"
#include "admin/rights/appointing.h"
#include "admin/rights/entrustment.h"
#include "admin/rights/places.h"
#include "admin/rights/support.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::kNoEntity;
using model::GrantRecord;
using model::quote;
using model::RoleId;
using model::RuleRecord;
using model::Text;

bool is_wildcard(const Text& who) { return who.value == "anyone" || Ref(who.value).id == "*"; }

// It may be named unseen, but one that is sideways is refused as if it did not exist.
void judge_named(const Hearing& hearing, const Text& who, const std::optional<Text>& holding,
                 EntityId place) {
  if (is_wildcard(who)) return;
  const engine::State& state = hearing.state();
  const model::TypeId type = state.schema->find(Ref(who.value).type);
  if (!holding && type != model::kNoType &&
      (*state.schema)[type].parents == model::TypeSet().set(model::kPlatform) &&
      state.find(who.value) == kNoEntity) {
    // None of this type is ever sideways, so there is nothing to hide.
    hearing.invalid(who.at, quote(who.value) + " does not exist",
                    "check the id, or create it first");
  }
  const EntityId named = hearing.stored(who);
  if (is_sideways(state, who.value, holding.has_value(), state.ref(place).to_string())) {
    hearing.forbid("a grantee that is not sideways", place);
  }
  if (holding) find_role(hearing, *holding, named);
}

// The holders of a role that everyone has are everyone.
bool names_everyone(const Hearing& hearing, const GrantRecord& record) {
  if (!record.holding) return is_wildcard(record.to);
  const engine::State& state = hearing.state();
  const EntityId named = state.find(record.to.value);
  const RoleId role = state.roles->find(record.holding->value);
  return named != kNoEntity &&
         std::ranges::any_of(engine::grants_at(state, named), [&](const engine::Grant& grant) {
           return grant.who.kind() > engine::Who::Kind::kHolding &&
                  state.grants.access(grant).contains(role);
         });
}

// Who is in a set that a rule names changes only with `manage_rules` at its scope. So a rule on
// another branch's set, or on one beyond a seal, would tie the hands of those who run it.
void require_say_over_named(const Hearing& hearing, const RuleRecord& record, EntityId scope) {
  const engine::State& state = hearing.state();
  const EntityId named = state.find(record.who.value);
  if (named == kNoEntity) return;
  if (record.holding && !are_in_line(state, named, scope)) hearing.require("grant", named);
  if (!record.holding && state.type_of(named).group && is_seal_between(state, named, scope))
    hearing.require("add_member", named);
}

std::vector<RoleId> effective_roles(const model::Roles& roles, RoleId role,
                                    const GrantRecord& record) {
  const auto ids_of = [&](const std::vector<Text>& keys) {
    std::vector<RoleId> ids;
    for (const Text& key : keys) {
      if (std::ranges::count(roles[role].options, roles.find(key.value)) > 0)
        ids.push_back(roles.find(key.value));
    }
    return ids;
  };
  std::vector<RoleId> first = ids_of(record.with);
  first.push_back(role);
  return roles.effective(std::move(first), ids_of(record.without));
}

// Whether its holder could pass access on, which might then outlast their own.
bool passes_access_on(const Hearing& hearing, RoleId role) {
  const model::Schema& schema = *hearing.state().schema;
  const engine::Access access(schema, *hearing.roles, role, (*hearing.roles)[role].options, {});
  return std::ranges::any_of(schema.types(), [&](const model::Type& type) {
    for (const char* name : {"grant", "add_member", "manage_credentials", "invite_support"}) {
      for (const model::ActionId action : type.expand(name)) {
        if (!access.at_most(type.operation(action)).empty()) return true;
      }
    }
    return false;
  });
}

// A new grant that rests on support access ends with it.
void bound_by_support(const Hearing& hearing, GrantRecord& record) {
  const engine::State& state = hearing.state();
  const EntityId target = hearing.stored(record.at);
  const std::optional<SupportAccess> support = support_at(hearing.standing(), target);
  const RoleId role = hearing.roles->find(record.role.value);
  if (!support || role == model::kNoRole || is_appointment(hearing, record)) return;
  if (Delegation(hearing.standing(), target).assigns(*hearing.roles, role) > support->until) return;
  const EntityId grantee = state.find(record.to.value);
  if ((grantee == kNoEntity || !state.entities.is_at_or_beneath(grantee, support->scope)) &&
      passes_access_on(hearing, role)) {
    hearing.forbid("more than support access, for a grantee from outside", target);
  }
  if (record.until.value_or(kForever) <= support->until) return;
  record.until = support->until;
  hearing.diagnostics.warning(
      record.to.at, "the grant ends with your support access, at " + format_time(support->until),
      "the scope's own administrators can make it permanent");
}

void judge_removal(const Hearing& hearing, const engine::Grant& grant) {
  const engine::State& state = hearing.state();
  const engine::Access& access = state.grants.access(grant);
  require_assign(hearing, (*state.roles)[access.role].key, grant.place, kNever);
  if (grant.who.kind() != engine::Who::Kind::kHolding)
    require_holders(hearing, grant.place, keys_of(*state.roles, access.effective), kNever);
}

void judge_put(const Hearing& hearing, const GrantRecord& record,
               const std::optional<engine::Grant>& old) {
  const EntityId target = hearing.stored(record.at);
  if (is_appointment(hearing, record)) return;
  hearing.require("grant", target);
  if (names_everyone(hearing, record)) hearing.require_administer();
  const RoleId role = find_role(hearing, record.role, target);
  const Time until = record.until.value_or(kForever);
  require_assign(hearing, record.role.value, target, until);
  if (old) {
    judge_removal(hearing, *old);
  } else {
    judge_named(hearing, record.to, record.holding, target);
  }

  const std::vector<RoleId> effective = effective_roles(*hearing.roles, role, record);
  const std::set<std::string> keys = keys_of(*hearing.roles, effective);
  refuse_support_roles(hearing, keys, target);
  if (!record.holding) require_holders(hearing, target, keys, until);
  if ((record.holding || is_wildcard(record.to)) && has_holder_limits(*hearing.roles, effective)) {
    hearing.invalid(record.to.at,
                    fmt::format("role {} has holder limits, so its holders must be countable",
                                quote(record.role.value)),
                    "grant it to a principal or a group");
  }
}

void judge_put(const Hearing& hearing, const RuleRecord& record, EntityId scope) {
  if (!engine::find_rule(hearing.state(), record)) {
    judge_named(hearing, record.who, record.holding, scope);
    require_say_over_named(hearing, record, scope);
  }
  if (is_wildcard(record.resource)) return;
  const EntityId resource = hearing.stored(record.resource);
  const engine::State& state = hearing.state();
  if (!state.entities.is_at_or_beneath(resource, scope) || is_seal_between(state, resource, scope))
    hearing.require("read", resource);
}

EntityId require_rules(const Hearing& hearing, const RuleRecord& record) {
  const EntityId scope = hearing.stored(record.at);
  hearing.require(hearing.state().type_of(scope).scope ? "manage_rules" : "read", scope);
  if (!hearing.state().type_of(scope).scope) {
    hearing.invalid(record.at.at,
                    fmt::format("the rule is at {}, which is not a scope", quote(record.at.value)),
                    "put it at a scope above the resource");
  }
  return scope;
}

}  // namespace

void change_grants(Hearing& hearing) {
  const bool judged = !hearing.caller.is_operator;
  for (const GrantRecord& record : hearing.change.remove.grants) {
    hearing.turn_to("delete " + model::describe(record), record.to.at);
    const bool replaced = judged && is_replaced(hearing, record);
    if (!replaced) hearing.require("grant", hearing.stored(record.at));
    if (is_wildcard(record.to)) hearing.require_administer();
    const std::optional<engine::Grant> old = engine::find_grant(hearing.state(), record);
    if (!old)
      hearing.invalid(record.to.at, model::describe(record) + " does not exist",
                      "check `to`, `holding`, `role` and `at`");
    if (!replaced) judge_removal(hearing, *old);
    hearing.draft.remove(record);
  }
  for (const model::Put<GrantRecord>& put : hearing.change.put.grants) {
    const std::optional<engine::Grant> old = engine::find_grant(hearing.state(), put.record);
    GrantRecord record =
        old ? overlaid(engine::stored_record(hearing.state(), *old), put) : put.record;
    if (judged) {
      hearing.turn_to("write " + model::describe(record), record.to.at);
      if (!old) bound_by_support(hearing, record);
      judge_put(hearing, record, old);
    }
    hearing.draft.put(std::move(record));
  }
}

void change_rules(Hearing& hearing) {
  for (const RuleRecord& record : hearing.change.remove.rules) {
    hearing.turn_to("delete " + model::describe(record), record.at.at);
    require_rules(hearing, record);
    if (!engine::find_rule(hearing.state(), record)) {
      hearing.invalid(record.at.at, model::describe(record) + " does not exist",
                      "give all its fields but `actions`");
    }
    hearing.draft.remove(record);
  }
  for (const model::Put<RuleRecord>& put : hearing.change.put.rules) {
    if (!hearing.caller.is_operator) {
      hearing.turn_to("write " + model::describe(put.record), put.record.at.at);
      judge_put(hearing, put.record, require_rules(hearing, put.record));
    }
    hearing.draft.put(put.record);
  }
}

}  // namespace ambit::admin
