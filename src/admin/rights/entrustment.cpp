#include "admin/rights/entrustment.h"

#include <fmt/format.h>

#include <algorithm>

#include "admin/rights/places.h"
#include "admin/rights/support.h"
#include "engine/change/ties.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::Grant;
using engine::kNoEntity;
using engine::PlacedRule;
using engine::State;
using engine::Who;

// Those that have not expired.
std::vector<Grant> current_grants(const Hearing& hearing, Who who) {
  std::vector<Grant> grants = engine::grants_to(hearing.state(), who);
  std::erase_if(grants, [&](const Grant& grant) {
    return hearing.standing().moment().has_expired(hearing.state().grants, grant);
  });
  return grants;
}

Time needed_until(const State& state, const Grant& grant, Effect effect) {
  return effect == Effect::kGives ? state.grants.until(grant).value_or(kForever) : kNever;
}

void require_assign(const Hearing& hearing, const Grant& grant, Time until) {
  const State& state = hearing.state();
  require_assign(hearing, (*state.roles)[state.grants.access(grant).role].key, grant.place, until);
}

void require_holders(const Hearing& hearing, const Grant& grant, Time until) {
  const State& state = hearing.state();
  require_holders(hearing, grant.place, keys_of(*state.roles, state.grants.access(grant).effective),
                  until);
}

// A grant from outside `parent` was entrusted to whoever runs what is in it.
void require_grants_within(const Hearing& hearing, Who who, EntityId parent, Effect effect) {
  for (const Grant& grant : current_grants(hearing, who)) {
    const Time until = needed_until(hearing.state(), grant, effect);
    if (hearing.state().entities.is_at_or_beneath(grant.place, parent))
      require_assign(hearing, grant, until);
    require_holders(hearing, grant, until);
  }
}

bool may_concern(const State& state, const PlacedRule& placed, model::TypeId member) {
  const model::TypeId only = state.rules.terms(placed.rule).only;
  return only == model::kNoType || member == model::kNoType || only == member;
}

void require_authority_over_principal(const Hearing& hearing, EntityId id, Effect effect) {
  const State& state = hearing.state();
  const EntityId parent = state.entities[id].parent;
  std::vector<Who> forms = {Who(Who::Kind::kPrincipal, id)};
  for (const EntityId group : state.entities.groups(id))
    forms.emplace_back(Who::Kind::kGroup, group);
  for (const Who who : forms) {
    for (const Grant& grant : current_grants(hearing, who)) {
      if (state.entities.is_at_or_beneath(grant.place, parent) &&
          !is_seal_between(state, grant.place, parent)) {
        require_assign(hearing, grant, needed_until(state, grant, effect));
      }
    }
  }
}

}  // namespace

std::set<std::string> keys_of(const model::Roles& roles, const std::vector<model::RoleId>& ids) {
  std::set<std::string> keys;
  for (const model::RoleId id : ids) keys.insert(roles[id].key);
  return keys;
}

void refuse_platform_decide(const Hearing& hearing, model::RoleId role, EntityId target) {
  const model::Schema& schema = *hearing.state().schema;
  if (target != engine::kRoot || role == model::kNoRole ||
      std::ranges::none_of(schema.types(), &model::Type::sealed))
    return;
  const model::Type& platform = schema[model::kPlatform];
  const engine::Access access(schema, *hearing.roles, role, (*hearing.roles)[role].options, {});
  for (const std::string_view name : {std::string_view("decide"), model::kFollowChanges}) {
    for (const model::ActionId action : platform.expand(name)) {
      if (!access.at_most(platform.operation(action)).reaches(engine::Relation::kSelf)) continue;
      hearing.forbid(
          "the operator, since " + model::quote(name) + " at the platform passes every seal",
          target);
    }
  }
}

void refuse_support_roles(const Hearing& hearing, const std::set<std::string>& roles,
                          EntityId place) {
  for (const model::Type& type : hearing.state().schema->types()) {
    if (roles.contains(type.support_role)) {
      hearing.forbid("support access, the only source of " + model::quote(type.support_role),
                     place);
    }
  }
}

void require_assign(const Hearing& hearing, std::string_view role, EntityId target, Time until) {
  if (hearing.caller.is_operator) return;
  if (until != kNever) refuse_platform_decide(hearing, hearing.roles->find(role), target);
  // What is given is the role as it will be.
  const bool lasts = hearing.roles->find(role) != model::kNoRole;
  const model::Roles& roles = lasts ? *hearing.roles : *hearing.state().roles;
  const Time limit = Delegation(hearing.standing(), target).assigns(roles, roles.find(role));
  if (limit != kNever && limit >= until) return;
  hearing.forbid(
      fmt::format("the right to assign {} at {}{}", model::quote(role), hearing.quoted(target),
                  limit == kNever ? "" : " past " + format_time(limit)),
      target);
}

void require_holders(const Hearing& hearing, EntityId target, const std::set<std::string>& roles,
                     Time until) {
  if (hearing.caller.is_operator) return;
  const State& state = hearing.state();
  for (const engine::Holding& holding : state.holdings.at(target)) {
    if (!roles.contains((*state.roles)[holding.role].key)) continue;
    require_rules_for(hearing, holding.who());
    if (until == kNever) continue;
    for (const Grant& grant : current_grants(hearing, holding.who())) {
      if (!state.entities.is_at_or_beneath(grant.place, target)) continue;
      require_assign(hearing, grant, std::min(until, needed_until(state, grant, Effect::kGives)));
    }
  }
}

void require_rules_for(const Hearing& hearing, Who who, EntityId spared) {
  const State& state = hearing.state();
  for (const engine::Rules::Stake& stake : state.rules.stakes(who)) {
    if (spared == kNoEntity || !state.entities.is_at_or_beneath(stake.scope, spared))
      hearing.require("manage_rules", stake.scope);
  }
}

void require_regrouping(const Hearing& hearing, EntityId group, model::TypeId member,
                        Effect effect) {
  if (hearing.caller.is_operator) return;
  const State& state = hearing.state();
  if (support_at(hearing.standing(), group))
    hearing.forbid("more than support access, which changes no principal's groups", group);
  const engine::Entity& entity = state.entities[group];
  const Who who = *engine::own_form(state, group);
  require_grants_within(hearing, who, entity.parent, effect);
  for (const PlacedRule& rule : engine::rules_for(state, who)) {
    if (may_concern(state, rule, member)) hearing.require("manage_rules", rule.scope);
  }
  require_group_type(hearing, entity.type, entity.parent, member, effect);
}

// Such a rule in another branch of the tree does not count: no tenant may bind another.
void require_group_type(const Hearing& hearing, model::TypeId group, EntityId parent,
                        model::TypeId member, Effect effect) {
  if (hearing.caller.is_operator) return;
  const State& state = hearing.state();
  const Who who(Who::Kind::kGroupType, group);
  require_grants_within(hearing, who, parent, effect);
  for (const PlacedRule& rule : engine::rules_for(state, who)) {
    if (may_concern(state, rule, member) && are_in_line(state, rule.scope, parent) &&
        !is_seal_between(state, rule.scope, parent)) {
      hearing.require("manage_rules", rule.scope);
    }
  }
  for (EntityId scope = parent; scope != kNoEntity; scope = state.entities[scope].parent) {
    if (state.entities[scope].is(engine::Entity::kRuled) &&
        !hearing.standing().may("manage_rules", scope) &&
        std::ranges::any_of(engine::rules_at(state, scope), [&](const PlacedRule& rule) {
          return state.rules.terms(rule.rule).outside == group && may_concern(state, rule, member);
        })) {
      hearing.require("manage_rules", scope);
    }
    if (state.entities[scope].is(engine::Entity::kSealed)) break;
  }
}

void require_authority(const Hearing& hearing, EntityId id, Effect effect) {
  if (hearing.caller.is_operator) return;
  const State& state = hearing.state();
  if (state.type_of(id).principal) require_authority_over_principal(hearing, id, effect);
  if (std::ranges::any_of(engine::members_of(state, id),
                          [&](EntityId member) { return state.type_of(member).principal; })) {
    require_regrouping(hearing, id, model::kNoType, effect);
  }
  // Nobody holds a role at what is suspended or gone.
  if (state.holdings.empty()) return;
  for (const EntityId beneath : engine::subtree_of(state, id)) {
    for (const engine::Holding& holding : state.holdings.at(beneath))
      require_rules_for(hearing, holding.who(), id);
  }
}

void require_revocation(const Hearing& hearing, EntityId principal) {
  hearing.require("manage_credentials", principal);
  if (!hearing.caller.is_operator)
    require_authority_over_principal(hearing, principal, Effect::kTakes);
}

void require_credentials(const Hearing& hearing, EntityId principal) {
  hearing.require("manage_credentials", principal);
  if (hearing.caller.is_operator || principal == hearing.standing().subject().id()) return;
  const State& state = hearing.state();
  const Who who(Who::Kind::kPrincipal, principal);
  for (const Grant& grant : current_grants(hearing, who)) {
    require_assign(hearing, grant, needed_until(state, grant, Effect::kGives));
    require_holders(hearing, grant, needed_until(state, grant, Effect::kGives));
  }
  for (const EntityId group : state.entities.groups(principal)) {
    require_regrouping(hearing, group, state.entities[principal].type, Effect::kGives);
  }
  const EntityId parent = state.entities[principal].parent;
  engine::any_auto_group(state, parent, state.entities[principal].type, [&](EntityId group) {
    require_grants_within(hearing, Who(Who::Kind::kAutoGroup, group), parent, Effect::kGives);
    return false;
  });
  for (const PlacedRule& rule : engine::rules_for(state, who)) {
    if (state.rules.terms(rule.rule).effect == model::Effect::kAllow)
      hearing.require("manage_rules", rule.scope);
  }
}

}  // namespace ambit::admin
