#pragma once

#include <compare>
#include <vector>

#include "engine/index/access.h"

namespace ambit::admin {

// A way in which some resource, stored or yet to come, could stand to a target. A permission
// reaches all the resources at a spot or none of them, so spots let two roles be compared.
struct Spot {
  // This spot, seen from the target of `base` rather than from `base` itself.
  Spot from(const Spot& base) const {
    if (base.relation == engine::Relation::kSelf) return *this;
    if (relation == engine::Relation::kSelf) return base;
    return {type, engine::Relation::kBeneath, sealed || base.sealed};
  }
  auto operator<=>(const Spot&) const = default;

  model::TypeId type = model::kPlatform;
  engine::Relation relation = engine::Relation::kSelf;
  // A sealed entity is on the way up to the target.
  bool sealed = false;
};

// All that the model allows around a target of the type. The first is the target itself.
std::vector<Spot> spots_from(const model::Schema& schema, model::TypeId target);

}  // namespace ambit::admin
