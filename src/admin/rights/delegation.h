#pragma once

#include <set>
#include <vector>

#include "admin/rights/implication.h"
#include "admin/rights/spots.h"
#include "admin/rights/standing.h"
#include "engine/decide/function_ref.h"

namespace ambit::admin {

// Each answer below is the time until which it is so.
inline constexpr Time kNever = Time::min();
inline constexpr Time kForever = Time::max();

// What a caller holds around one target, and so may hand on there. The roles asked about may be of
// a newer table than the caller's own, on the same schema.
class Delegation {
 public:
  Delegation(const Standing& standing, EntityId target);

  Time assigns(const model::Roles& roles, model::RoleId role) const;
  // Only through a grant above the target, with no seal between.
  Time assigns_from_above(const model::Roles& roles, model::RoleId role) const;
  // All that the role and its options could reach from the target, and all that they could assign.
  Time holds(const model::Roles& roles, model::RoleId role) const;
  // The same from every place in the target, short of a seal: wherever its custom role could go.
  Time holds_throughout(const model::Roles& roles, model::RoleId role) const;
  // Whether the caller has nothing there that they lack in `earlier`, which is for the same entity.
  bool is_within(const Delegation& earlier) const;

 private:
  // A live grant of the caller's that reaches the target.
  struct Source {
    const engine::Access* access = nullptr;
    engine::Route route;
    Time until = kForever;
    // Its role's `when`, unless that is met for every resource.
    const model::Condition* when = nullptr;
    bool gives_grant = false;
    bool is_support = false;
  };
  using Filter = engine::FunctionRef<bool(const Source&)>;
  using Visited = std::set<std::pair<model::RoleId, Spot>>;

  Time assigns(const model::Roles& roles, model::RoleId role, Filter counts) const;
  Time holds(const model::Roles& roles, model::RoleId role, const Spot& base,
             Visited& visited) const;
  Time assigns_as(const model::Roles& roles, const engine::Access& access, const Spot& spot,
                  const Conditions& given, Visited& visited) const;
  Time covers(const Spot& spot, model::Operation operation, const Conditions& given,
              Filter counts) const;
  Spot seen_by(const Source& source, const Spot& spot) const;
  bool has_assigns(const Source& source, model::Assigns kind) const;
  bool names(const Source& source, std::string_view key) const;

  const engine::State& state_;
  EntityId target_;
  std::vector<Source> sources_;
};

}  // namespace ambit::admin
