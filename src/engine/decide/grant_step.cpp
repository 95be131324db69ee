#include "engine/decide/grant_step.h"

namespace ambit::engine {

Obstacles weigh_conditionals(const Question& question, const Access& access, const Route& route) {
  const model::Operation operation = question.operation();
  // The permission that comes nearest to giving the action speaks for the grant.
  Obstacles nearest = access.coverage[operation].reaches(route.relation) ? kSeal : kOutOfReach;
  for (const Access::Conditional& permission : access.conditionals_for(operation)) {
    if (!permission.coverage.reaches(route.relation)) continue;
    Obstacles own = permission.coverage.reaches(route.relation, route.sealed) ? kNoObstacle : kSeal;
    if (!question.meets(*permission.when)) own |= kPermissionWhen;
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
