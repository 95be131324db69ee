#include "engine/explain/records.h"

namespace ambit::engine {
namespace {

std::string type_name(const State& state, std::uint32_t type) {
  return type == model::kNoType ? "" : (*state.schema)[static_cast<TypeId>(type)].name;
}

std::string who_text(const State& state, Who who) {
  switch (who.kind()) {
    case Who::Kind::kHolding:
      return state.ref(state.holdings[who].at).to_string();
    case Who::Kind::kPrincipalType:
    case Who::Kind::kGroupType:
      return type_name(state, who.number()) + ":*";
    case Who::Kind::kAnyone:
      return "anyone";
    default:
      return state.ref(who.number()).to_string();
  }
}

std::string holding_text(const State& state, Who who) {
  return who.kind() == Who::Kind::kHolding ? (*state.roles)[state.holdings[who].role].key : "";
}

std::vector<std::string> keys_of(const State& state, const std::vector<model::RoleId>& roles) {
  std::vector<std::string> keys;
  keys.reserve(roles.size());
  for (const model::RoleId role : roles) keys.push_back((*state.roles)[role].key);
  return keys;
}

}  // namespace

GrantRecord record_of(const State& state, const Grant& grant) {
  const Access& access = state.grants.access(grant);
  return {who_text(state, grant.who),      holding_text(state, grant.who),
          (*state.roles)[access.role].key, state.ref(grant.place).to_string(),
          keys_of(state, access.with),     keys_of(state, access.without),
          state.grants.until(grant)};
}

RuleRecord record_of(const State& state, const Topic& topic, const Rule& rule,
                     const model::Type& type) {
  const RuleTerms& terms = state.rules.terms(rule);
  RuleRecord record{.at = state.ref(topic.scope).to_string(),
                    .allows = terms.effect == model::Effect::kAllow,
                    .who = who_text(state, rule.who),
                    .holding = holding_text(state, rule.who),
                    .only = type_name(state, terms.only),
                    .outside = type_name(state, terms.outside),
                    .resource = topic.names_resource() ? state.ref(topic.resource).to_string()
                                                       : type.name + ":*"};
  for (model::ActionId action = 0; action < type.action_count; ++action) {
    if (terms.actions[action]) record.actions.emplace_back(type.action_name(action));
  }
  return record;
}

}  // namespace ambit::engine
