#include "engine/decide/subject.h"

#include <algorithm>

#include "model/text.h"

namespace ambit::engine {
namespace {

using Kind = Who::Kind;

// Up to this many, asking about each is quicker than searching for the common ones.
constexpr std::size_t kFew = 8;

}  // namespace

std::span<const EntityId> Subject::groups(Kind kind) const noexcept {
  const Entities& entities = state_.entities;
  return kind == Kind::kGroup ? entities.groups(id_) : entities.auto_groups(entities[id_].parent);
}

// For a group from `groups`.
bool Subject::is_active_member(EntityId group) const noexcept {
  return !state_.entities[group].is(Entity::kSuspended) && state_.type_of(group).members[type_];
}

bool Subject::matches_far(Who who) const noexcept {
  switch (who.kind()) {
    case Kind::kGroup:
    case Kind::kAutoGroup: {
      const std::span<const EntityId> own = groups(who.kind());
      return !own.empty() && who.number() >= own.front() && who.number() <= own.back() &&
             std::ranges::binary_search(own, who.number()) && is_active_member(who.number());
    }
    case Kind::kHolding:
      return holds(state_.holdings[who]);
    case Kind::kPrincipalType:
      return who.number() == type_;
    case Kind::kGroupType:
      return is_in_group_of_type(static_cast<TypeId>(who.number()));
    case Kind::kAnyone:
      return known() || model::is_well_formed(ref_);
    case Kind::kPrincipal:
    case Kind::kNobody:
      break;
  }
  return false;
}

bool Subject::is_in_group_of_type(TypeId group_type) const noexcept {
  if (!known() || !(*state_.schema)[group_type].members[type_]) return false;
  const auto counts = [&](EntityId group) {
    return state_.entities[group].type == group_type && is_active_member(group);
  };
  return std::ranges::any_of(groups(Kind::kGroup), counts) ||
         std::ranges::any_of(groups(Kind::kAutoGroup), counts);
}

bool Subject::holds(const Holding& holding) const noexcept {
  return any_grant_held(holding, [](const Grant&) { return true; });
}

bool Subject::any_grant_held(const Holding& holding, FunctionRef<bool(const Grant&)> visit) const {
  const Entity& target = state_.entities[holding.at];
  if (target.is(Entity::kSuspended)) return false;
  const Grants& grants = state_.grants;
  const auto gives_role = [&](Who who) {
    return grants.directory().any_of({holding.at, who}, [&](const Grant& grant) {
      return grants.access(grant).contains(holding.role) && !moment_.has_expired(grants, grant) &&
             visit(grant);
    });
  };
  if (target.grantees.is_crowd()) {
    return any_match_in_crowd(grants.directory().crowds(), holding.at, target.grantees, false,
                              gives_role);
  }
  return std::ranges::any_of(target.grantees.few(), [&](Who who) {
    return who != Who() && who.kind() != Kind::kHolding && matches(who) && gives_role(who);
  });
}

bool Subject::any_match_in_crowd(const Crowds& crowds, std::uint32_t place, const Audience& crowd,
                                 bool with_holdings, Visitor visit) const {
  if (crowd.has(Kind::kAnyone) && matches(Who(Kind::kAnyone)) && visit(Who(Kind::kAnyone))) {
    return true;
  }
  if (!known()) return false;
  // What a whole type shares comes first, since its look-up stays in the caches.
  return (crowd.has(Kind::kPrincipalType) && visit(Who(Kind::kPrincipalType, type_))) ||
         (crowd.has(Kind::kPrincipal) && visit(near_[0])) ||
         (crowd.has(Kind::kGroup) && any_group_in_crowd(crowds, place, Kind::kGroup, visit)) ||
         (crowd.has(Kind::kAutoGroup) &&
          any_group_in_crowd(crowds, place, Kind::kAutoGroup, visit)) ||
         (crowd.has(Kind::kGroupType) && any_group_type(visit)) ||
         (crowd.has(Kind::kHolding) && with_holdings && any_holding_in_crowd(crowds, place, visit));
}

bool Subject::any_group_in_crowd(const Crowds& crowds, std::uint32_t place, Kind kind,
                                 Visitor visit) const {
  const std::span<const EntityId> own = groups(kind);
  const auto offer = [&](EntityId group) {
    const Who who(kind, group);
    return (who < first_far_ || is_active_member(group)) && visit(who);
  };
  if (own.size() <= kFew) return std::ranges::any_of(own, offer);
  // Both sides are sorted, so each skips ahead to the other.
  for (auto next = own.begin(); next != own.end();) {
    const Who theirs = crowds.first_from(place, Who(kind, *next));
    if (theirs.kind() != kind) break;
    next = std::lower_bound(next, own.end(), theirs.number());
    if (next == own.end() || *next != theirs.number()) continue;
    if (offer(*next)) return true;
    ++next;
  }
  return false;
}

// Starts from the smaller side: the holdings at the place, or the subject's own grants.
bool Subject::any_holding_in_crowd(const Crowds& crowds, std::uint32_t place, Visitor visit) const {
  const Crowds::Range named = crowds.of_kind(place, Kind::kHolding);
  const std::size_t count = named.begin().count_to(named.end());
  std::size_t own = 0;
  const bool fewer_named = count <= kFew || any_direct_form([&](Who who) {
                             const auto stakes = state_.grants.stakes(who);
                             own += 1 + stakes.begin().count_to(stakes.end());
                             return own >= count;
                           });
  if (!fewer_named) return any_holding(visit);
  return std::ranges::any_of(
      named, [&](const Mention& mention) { return matches(mention.who) && visit(mention.who); });
}

bool Subject::any_form(Visitor visit) const {
  return any_direct_form(visit) || (known() && !state_.holdings.empty() && any_holding(visit));
}

bool Subject::any_direct_form(Visitor visit) const {
  if (matches(Who(Kind::kAnyone)) && visit(Who(Kind::kAnyone))) return true;
  return known() && (any_group(visit) || visit(near_[0]) ||
                     visit(Who(Kind::kPrincipalType, type_)) || any_group_type(visit));
}

bool Subject::any_group(Visitor visit) const {
  if (!known()) return false;
  for (const Kind kind : {Kind::kGroup, Kind::kAutoGroup}) {
    for (const EntityId group : groups(kind)) {
      if (is_active_member(group) && visit(Who(kind, group))) return true;
    }
  }
  return false;
}

bool Subject::any_group_type(Visitor visit) const {
  return std::ranges::any_of((*state_.schema)[type_].joins, [&](TypeId group_type) {
    return is_in_group_of_type(group_type) && visit(Who(Kind::kGroupType, group_type));
  });
}

bool Subject::any_holding(Visitor visit) const {
  return any_direct_form([&](Who who) {
    for (const Grants::Stake& stake : state_.grants.stakes(who)) {
      for (const Holding& holding : state_.holdings.at(stake.target)) {
        if (holds(holding) && visit(holding.who())) return true;
      }
    }
    return false;
  });
}

}  // namespace ambit::engine
