#include "engine/decide/decide.h"

#include "engine/decide/grant_step.h"
#include "engine/decide/rule_step.h"

namespace ambit::engine {

[[gnu::flatten]] Decision decide(const Question& question) noexcept {
  const State& state = question.state;
  const Resource& resource = question.resource;
  if (resource.stored == kNoEntity && !is_judged_unstored(*resource.type, question.action)) {
    return Decision(Reason::kUnknownResource);
  }
  if (question.subject.suspended()) return Decision(Reason::kInactiveSubject);

  const Access* unmet = nullptr;
  bool sealed = false;
  const bool granted =
      any_grant(state, question.subject, resource, [&](const Grant& grant, const Route& route) {
        const Obstacles obstacles = weigh(question, grant, route);
        sealed = sealed || obstacles == kSeal;
        if (obstacles == kRoleWhen) {
          // The least of several, so that the order of records never matters.
          const Access& access = state.grants.access(grant);
          if (access.unmet && (!unmet || *access.unmet < *unmet->unmet)) unmet = &access;
        }
        return obstacles == kNoObstacle;
      });
  if (!granted) {
    return unmet ? Decision(unmet->unmet) : Decision(sealed ? Reason::kSealed : Reason::kNoGrant);
  }
  return Decision(state.ruled_types[resource.type->id] ? judge_rules(question) : Reason::kGranted);
}

Decision decide_each(Question question, std::span<const model::ActionId> actions) noexcept {
  Decision decision;
  for (const model::ActionId action : actions) {
    question.action = action;
    decision = decide(question);
    if (!decision.allowed()) break;
  }
  return decision;
}

}  // namespace ambit::engine
