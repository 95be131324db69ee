#include "admin/rights/spots.h"

#include <set>

namespace ambit::admin {

std::vector<Spot> spots_from(const model::Schema& schema, model::TypeId target) {
  std::vector<Spot> spots = {{target}};
  for (const model::Type& type : schema.types()) {
    if (schema[target].members[type.id])
      spots.push_back({type.id, engine::Relation::kMember, type.sealed});
  }
  std::set<Spot> seen;
  for (std::size_t next = 0; next < spots.size(); ++next) {
    const Spot above = spots[next];
    for (const model::Type& type : schema.types()) {
      const Spot spot{type.id, engine::Relation::kBeneath, above.sealed || type.sealed};
      if (type.parents[above.type] && seen.insert(spot).second) spots.push_back(spot);
    }
  }
  return spots;
}

}  // namespace ambit::admin
