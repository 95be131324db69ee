#pragma once

#include <array>
#include <span>

#include "ambit/request.h"
#include "engine/decide/function_ref.h"
#include "engine/decide/moment.h"
#include "engine/decide/sieve.h"
#include "engine/state.h"

namespace ambit::engine {

// Who is asking, and which forms of `to` and `who` match them. It views its arguments.
class Subject {
 public:
  // Returns true to stop a walk.
  using Visitor = FunctionRef<bool(Who)>;

  // `stored` is the entity of that ref, if there is one.
  Subject(const State& state, const Moment& moment, const Ref& ref, TypeId type,
          Entities::Found stored) noexcept
      : state_(state), moment_(moment), ref_(ref), type_(type) {
    suspended_ = stored.entity && stored.entity->is(Entity::kSuspended);
    if (stored.entity && stored.entity->is(Entity::kPrincipal)) {
      id_ = stored.id;
      // An unused entry of `groups` gives `Who()`, which is never offered for a match.
      near_ = {Who(Who::Kind::kPrincipal, id_), Who(Who::Kind::kGroup, stored.entity->groups[0]),
               Who(Who::Kind::kGroup, stored.entity->groups[1])};
      first_far_ = Who(stored.entity->is(Entity::kGroupsInExtras) ? Who::Kind::kGroup
                                                                  : Who::Kind::kAutoGroup);
    }
    sieve_ = Sieve(near_, first_far_);
  }
  Subject(const State& state, const Moment& moment, const Ref& ref) noexcept
      : Subject(state, moment, ref, state.schema->find(ref.type),
                state.entities.at(state.find(ref))) {}

  const Ref& ref() const noexcept { return ref_; }
  // kNoType if the model has none of that name.
  TypeId type() const noexcept { return type_; }
  // kNoEntity for an unknown subject.
  EntityId id() const noexcept { return id_; }
  bool known() const noexcept { return id_ != kNoEntity; }
  bool suspended() const noexcept { return suspended_; }

  bool matches(Who who) const noexcept {
    return who == near_[0] || who == near_[1] || who == near_[2] ||
           (who >= first_far_ && matches_far(who));
  }
  bool is_in_group_of_type(TypeId group_type) const noexcept;

  // False only if nobody there matches. It has no branch, since most audiences are passed over.
  bool may_be_in(const Audience& audience) const noexcept { return sieve_.may_keep(audience); }

  // Visits those at the place who match, until `visit` returns true. It may also visit forms that
  // match but are not at the place, and may visit one twice.
  template <typename Visit>
  bool any_match(const Crowds& crowds, std::uint32_t place, const Audience& audience,
                 Visit visit) const {
    if (audience.is_crowd()) return any_match_in_crowd(crowds, place, audience, true, visit);
    for (const Who who : audience.few()) {
      if (who == Who()) break;
      if (matches(who) && visit(who)) return true;
    }
    return false;
  }

  // Visits every form that matches, until `visit` returns true. A holding may come twice.
  bool any_form(Visitor visit) const;
  // Likewise its groups, and the live grants by which it has a holding.
  bool any_group(Visitor visit) const;
  bool any_grant_held(const Holding& holding, FunctionRef<bool(const Grant&)> visit) const;

 private:
  bool matches_far(Who who) const noexcept;
  bool is_active_member(EntityId group) const noexcept;
  std::span<const EntityId> groups(Who::Kind kind) const noexcept;
  bool holds(const Holding& holding) const noexcept;

  bool any_match_in_crowd(const Crowds& crowds, std::uint32_t place, const Audience& crowd,
                          bool with_holdings, Visitor visit) const;
  bool any_group_in_crowd(const Crowds& crowds, std::uint32_t place, Who::Kind kind,
                          Visitor visit) const;
  bool any_holding_in_crowd(const Crowds& crowds, std::uint32_t place, Visitor visit) const;
  bool any_direct_form(Visitor visit) const;
  bool any_group_type(Visitor visit) const;
  bool any_holding(Visitor visit) const;

  const State& state_;
  const Moment& moment_;
  const Ref& ref_;
  TypeId type_;
  bool suspended_ = false;
  EntityId id_ = kNoEntity;
  // The subject and the groups that stand in its Entity.
  std::array<Who, 3> near_{};
  // Forms before this one match only if they are in `near_`.
  Who first_far_{Who::Kind::kAnyone};
  Sieve sieve_;
};

}  // namespace ambit::engine
