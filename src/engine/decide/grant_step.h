// Step 4 of the decision: some live grant must give the action.
#pragma once

#include <cstdint>

#include "ambit/decision.h"
#include "engine/decide/question.h"

namespace ambit::engine {

// What keeps a grant that matches the subject from giving the action, as a set of bits.
enum ObstacleBit : std::uint8_t {
  kNoObstacle = 0,
  kOutOfReach = 1,  // No permission for the action reaches the resource. It stands alone
  kExpired = 2,
  kTargetSuspended = 4,
  kPermissionWhen = 8,  // Every permission that reaches it has a condition that is not true
  kSeal = 16,
  kRoleWhen = 32,
};
using Obstacles = unsigned;

// Of one permission for the action. `when` may be null.
Obstacles weigh_permission(const Question& question, Coverage coverage,
                           const model::Condition* when, const Route& route);
// Of the grant's permissions alone, where some have conditions.
Obstacles weigh_conditionals(const Question& question, const Access& access, const Route& route);

inline Obstacles weigh(const Question& question, const Grant& grant, const Route& route) noexcept {
  const Grants& grants = question.state.grants;
  const Access& access = grants.access(grant);
  const Coverage coverage = access.coverage[question.operation()];
  Obstacles obstacles = kNoObstacle;
  if (!coverage.reaches(route.relation, route.sealed)) {
    if (coverage.has_conditional()) {
      obstacles = weigh_conditionals(question, access, route);
    } else {
      obstacles = coverage.reaches(route.relation) ? kSeal : kOutOfReach;
    }
    if (obstacles == kOutOfReach) return obstacles;
  }
  if (question.moment.has_expired(grants, grant)) obstacles |= kExpired;
  if (question.state.entities[route.target].is(Entity::kSuspended)) obstacles |= kTargetSuspended;
  if (access.when && !question.meets(*access.when)) obstacles |= kRoleWhen;
  return obstacles;
}

// Kept out of line, and given its route in parts, so that the walk past all other targets stays a
// tight loop.
template <typename Visit>
[[gnu::noinline]] bool any_grant_on(const State& state, const Subject& subject,
                                    const Audience& grantees, const Visit& visit, EntityId target,
                                    Relation relation, bool sealed, bool through_member) {
  const Route route{target, relation, sealed, through_member};
  const Directory<Grant>& directory = state.grants.directory();
  return subject.any_match(directory.crowds(), route.target, grantees, [&](Who who) {
    return directory.any_of({route.target, who},
                            [&](const Grant& grant) { return visit(grant, route); });
  });
}

// Visits each grant that matches the subject on a route from the resource, nearest first, until
// `visit` returns true.
template <typename Visit>
bool any_grant(const State& state, const Subject& subject, const Resource& resource, Visit visit) {
  return any_route(state, resource, [&](const Route& route, const Entity& target) {
    return subject.may_be_in(target.grantees) &&
           any_grant_on(state, subject, target.grantees, visit, route.target, route.relation,
                        route.sealed, route.through_member);
  });
}

// Visits each grant that matches the subject, live or not. One may come twice.
void for_each_grant_of(const State& state, const Subject& subject,
                       FunctionRef<void(const Grant&)> visit);

}  // namespace ambit::engine
