#include "engine/decide/rule_step.h"

#include <optional>

namespace ambit::engine {
namespace {

std::uint8_t rank(Who who, const RuleTerms& terms) noexcept {
  switch (who.kind()) {
    case Who::Kind::kPrincipal:
      return 4;
    case Who::Kind::kHolding:
      return 3;
    case Who::Kind::kGroup:
    case Who::Kind::kAutoGroup:
      return 2;
    case Who::Kind::kGroupType:
      return 1;
    case Who::Kind::kPrincipalType:
      return terms.outside == model::kNoType ? 0 : 1;
    case Who::Kind::kAnyone:
    case Who::Kind::kNobody:
      break;
  }
  return 0;
}

bool applies(const RuleTerms& terms, const Question& question) noexcept {
  const Subject& subject = question.subject;
  return terms.actions[question.action] &&
         (terms.only == model::kNoType || terms.only == subject.type()) &&
         (terms.outside == model::kNoType || !subject.is_in_group_of_type(terms.outside));
}

void for_each_rule_on(const Question& question, const Topic& topic, RuleVisitor visit) {
  const Rules& rules = question.state.rules;
  question.subject.any_match(
      rules.directory().crowds(), topic.number, topic.audience, [&](Who who) {
        rules.directory().for_each({topic.number, who}, [&](const Rule& rule) {
          const RuleTerms& terms = rules.terms(rule);
          if (!applies(terms, question)) return;
          visit(topic, rule,
                {rank(who, terms), topic.names_resource(), terms.effect == model::Effect::kDeny});
        });
        return false;
      });
}

}  // namespace

void for_each_rule(const Question& question, EntityId scope, RuleVisitor visit) {
  const Rules& rules = question.state.rules;
  const Resource& resource = question.resource;
  const Topic* named = resource.stored == kNoEntity ? nullptr : rules.topic(scope, resource.stored);
  for (const Topic* topic : {named, rules.topic(scope, Topic::every(resource.type->id))}) {
    if (topic) for_each_rule_on(question, *topic, visit);
  }
}

Reason judge_scope(const Question& question, EntityId scope) noexcept {
  std::optional<Precedence> winner;
  for_each_rule(question, scope, [&](const Topic&, const Rule&, Precedence precedence) {
    if (!winner || precedence > *winner) winner = precedence;
  });
  if (!winner) return Reason::kNoRule;
  return winner->denies ? Reason::kRuleDenied : Reason::kGranted;
}

Reason judge_rules(const Question& question) noexcept {
  const State& state = question.state;
  for (EntityId scope = question.resource.parent; scope != kNoEntity;
       scope = state.entities[scope].parent) {
    if (!governs(state, scope, question.resource.type->id)) continue;
    const Reason reason = judge_scope(question, scope);
    if (reason != Reason::kGranted) return reason;
  }
  return Reason::kGranted;
}

}  // namespace ambit::engine
