#include "engine/decide/grant_step.h"

namespace ambit::engine {

Obstacles weigh_permission(const Question& question, Coverage coverage,
                           const model::Condition* when, const Route& route) {
  if (!coverage.reaches(route.relation)) return kOutOfReach;
  const Obstacles seal = coverage.reaches(route.relation, route.sealed) ? kNoObstacle : kSeal;
  return when && !question.meets(*when) ? seal | kPermissionWhen : seal;
}

Obstacles weigh_conditionals(const Question& question, const Access& access, const Route& route) {
  const model::Operation operation = question.operation();
  // The permission that comes nearest to giving the action speaks for the grant.
  Obstacles nearest = weigh_permission(question, access.coverage[operation], nullptr, route);
  for (const Access::Conditional& permission : access.conditionals_for(operation)) {
    const Obstacles own =
        weigh_permission(question, permission.coverage, permission.when.get(), route);
    if (own == kOutOfReach) continue;
    if (own == kNoObstacle) return own;
    if (nearest == kOutOfReach || own == kSeal || nearest == (kSeal | kPermissionWhen))
      nearest = own;
  }
  return nearest;
}

void for_each_grant_of(const State& state, const Subject& subject,
                       FunctionRef<void(const Grant&)> visit) {
  subject.any_form([&](Who who) {
    for (const Grants::Stake& stake : state.grants.stakes(who)) {
      state.grants.directory().for_each({stake.target, who}, visit);
    }
    return false;
  });
}

}  // namespace ambit::engine
