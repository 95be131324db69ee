#include "admin/rights/delegation.h"

#include <algorithm>

#include "admin/rights/support.h"
#include "engine/decide/grant_step.h"

namespace ambit::admin {
namespace {

using engine::Access;
using model::Assigns;
using model::RoleId;

constexpr auto kAny = [](const auto&) { return true; };

// Each set of conditions under which the access gives the operation at the spot.
std::vector<Conditions> ways(const Access& access, const model::Condition* when,
                             model::Operation operation, const Spot& spot) {
  if (access.coverage[operation].reaches(spot.relation, spot.sealed)) return {{when, nullptr}};
  std::vector<Conditions> found;
  for (const Access::Conditional& permission : access.conditionals_for(operation)) {
    if (permission.coverage.reaches(spot.relation, spot.sealed))
      found.push_back({when, permission.when.get()});
  }
  return found;
}

model::Operation granting(const model::Type& type) {
  return type.operation(type.expand("grant").front());
}

bool is_same_everywhere(const model::Condition& condition) {
  return !condition.reads(model::Name::Root::kResource) &&
         !condition.reads(model::Name::Root::kAction);
}

// One with `holding` also ends with the last grant by which the caller holds that role.
Time end_for(const Standing& standing, const engine::Grant& grant) {
  const engine::State& state = standing.state();
  const Time own = state.grants.until(grant).value_or(kForever);
  if (grant.who.kind() != engine::Who::Kind::kHolding) return own;
  Time held = kNever;
  standing.subject().any_grant_held(state.holdings[grant.who], [&](const engine::Grant& source) {
    held = std::max(held, state.grants.until(source).value_or(kForever));
    return false;
  });
  return std::min(own, held);
}

}  // namespace

Delegation::Delegation(const Standing& standing, EntityId target)
    : state_(standing.state()), target_(target) {
  if (!standing.subject().known() || standing.subject().suspended()) return;
  const engine::Resource resource = engine::Resource::of(state_, target, nullptr);
  const engine::Question question = standing.question("grant", resource);
  const bool may_grant = standing.may("grant", target);
  engine::any_grant(
      state_, standing.subject(), resource,
      [&](const engine::Grant& grant, const engine::Route& route) {
        if (!standing.is_live(grant)) return false;
        const Access& access = state_.grants.access(grant);
        const bool met =
            access.when && is_same_everywhere(*access.when) && question.meets(*access.when);
        sources_.push_back(
            {&access, route, end_for(standing, grant), met ? nullptr : access.when.get(),
             may_grant && engine::weigh(question, grant, route) == engine::kNoObstacle,
             is_support(state_, grant)});
        return false;
      });
}

Time Delegation::assigns(const model::Roles& roles, RoleId role) const {
  return assigns(roles, role, kAny);
}

Time Delegation::assigns_from_above(const model::Roles& roles, RoleId role) const {
  return assigns(roles, role, [&](const Source& source) {
    return source.route.target != target_ && !source.route.sealed;
  });
}

Time Delegation::assigns(const model::Roles& roles, RoleId role, Filter counts) const {
  Time entrusted = kNever;
  Time if_held = kNever;
  for (const Source& source : sources_) {
    if (!source.gives_grant || !counts(source)) continue;
    if (names(source, roles[role].key)) entrusted = std::max(entrusted, source.until);
    if (has_assigns(source, Assigns::kHeld)) if_held = std::max(if_held, source.until);
  }
  return if_held <= entrusted ? entrusted
                              : std::max(entrusted, std::min(if_held, holds(roles, role)));
}

Time Delegation::holds(const model::Roles& roles, RoleId role) const {
  Visited visited;
  return holds(roles, role, {state_.entities[target_].type}, visited);
}

Time Delegation::holds_throughout(const model::Roles& roles, RoleId role) const {
  Time until = kForever;
  for (const Spot& base : spots_from(*state_.schema, state_.entities[target_].type)) {
    Visited visited;
    if (!base.sealed) until = std::min(until, holds(roles, role, base, visited));
  }
  return until;
}

// A role that is met again is taken as held: its first visit decides, and its failure fails all.
Time Delegation::holds(const model::Roles& roles, RoleId role, const Spot& base,
                       Visited& visited) const {
  if (!visited.emplace(role, base).second) return kForever;
  const Access access(*state_.schema, roles, role, roles[role].options, {});
  Time until = kForever;
  for (const Spot& own : spots_from(*state_.schema, base.type)) {
    const model::Type& type = (*state_.schema)[own.type];
    const Spot spot = own.from(base);
    for (model::ActionId action = 0; action < type.action_count && until != kNever; ++action) {
      const model::Operation operation = type.operation(action);
      for (const Conditions& given : ways(access, access.when.get(), operation, own)) {
        until = std::min(until, covers(spot, operation, given, kAny));
        if (operation == granting(type))
          until = std::min(until, assigns_as(roles, access, spot, given, visited));
      }
    }
  }
  return until;
}

// Whether the caller can assign at the spot whatever a holder of the access could.
Time Delegation::assigns_as(const model::Roles& roles, const Access& access, const Spot& spot,
                            const Conditions& given, Visited& visited) const {
  const auto grants = [&](Filter counts) {
    return covers(spot, granting((*state_.schema)[spot.type]), given, counts);
  };
  const Time all = grants([&](const Source& source) { return has_assigns(source, Assigns::kAll); });
  const Time held =
      grants([&](const Source& source) { return has_assigns(source, Assigns::kHeld); });
  Time until = kForever;
  for (const RoleId part : access.effective) {
    if (roles[part].assigns == Assigns::kAll) until = std::min(until, all);
    if (roles[part].assigns == Assigns::kHeld) until = std::min(until, std::max(all, held));
    for (const RoleId listed : roles[part].assignable) {
      if (!roles[listed].at[spot.type]) continue;
      Time own = grants([&](const Source& source) { return names(source, roles[listed].key); });
      if (own < held) {
        Visited further = visited;
        own = std::max(own, std::min(held, holds(roles, listed, spot, further)));
        // Only what proved to be held for good may be taken as held again.
        if (own == kForever) visited = std::move(further);
      }
      until = std::min(until, own);
    }
  }
  return until;
}

Time Delegation::covers(const Spot& spot, model::Operation operation, const Conditions& given,
                        Filter counts) const {
  const auto follows = [&](const Conditions& own) {
    return implies(given, own[0]) && implies(given, own[1]);
  };
  const model::Type& type = (*state_.schema)[spot.type];
  const auto action = static_cast<model::ActionId>(operation - type.first_operation);
  Time until = kNever;
  for (const Source& source : sources_) {
    if (source.is_support && is_withheld_from_support(type.action_name(action))) continue;
    if (source.until > until && counts(source) &&
        std::ranges::any_of(ways(*source.access, source.when, operation, seen_by(source, spot)),
                            follows)) {
      until = source.until;
    }
  }
  return until;
}

Spot Delegation::seen_by(const Source& source, const Spot& spot) const {
  return spot.from({state_.entities[target_].type, source.route.relation, source.route.sealed});
}

bool Delegation::is_within(const Delegation& earlier) const {
  const auto had = [&](const Source& source, const Spot& spot, model::Operation operation) {
    return std::ranges::all_of(ways(*source.access, source.when, operation, seen_by(source, spot)),
                               [&](const Conditions& given) {
                                 return earlier.covers(spot, operation, given, kAny) >=
                                        source.until;
                               });
  };
  for (const Spot& spot : spots_from(*state_.schema, state_.entities[target_].type)) {
    const model::Type& type = (*state_.schema)[spot.type];
    for (model::ActionId action = 0; action < type.action_count; ++action) {
      if (!std::ranges::all_of(sources_, [&](const Source& source) {
            return had(source, spot, type.operation(action));
          }))
        return false;
    }
  }
  return true;
}

bool Delegation::has_assigns(const Source& source, Assigns kind) const {
  return std::ranges::any_of(source.access->effective,
                             [&](RoleId part) { return (*state_.roles)[part].assigns == kind; });
}

// Whether its `assigns` lists the role, or is `all`.
bool Delegation::names(const Source& source, std::string_view key) const {
  const model::Roles& roles = *state_.roles;
  const RoleId wanted = roles.find(key);
  return has_assigns(source, Assigns::kAll) ||
         std::ranges::any_of(source.access->effective, [&](RoleId part) {
           return std::ranges::count(roles[part].assignable, wanted) > 0;
         });
}

}  // namespace ambit::admin
