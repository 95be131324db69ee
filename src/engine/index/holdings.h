#pragma once

#include <compare>
#include <cstdint>

#include "engine/containers/ordered_set.h"
#include "engine/containers/paged_array.h"
#include "engine/index/who.h"
#include "model/roles.h"

namespace ambit::engine {

// "Those who hold `role` at `at`", as some grant or rule names them.
struct Holding {
  EntityId at = kNoEntity;
  model::RoleId role = 0;
  std::uint32_t number = 0;

  Who who() const noexcept { return Who(Who::Kind::kHolding, number); }
  auto operator<=>(const Holding&) const = default;
};

class Holdings {
 public:
  bool empty() const noexcept { return by_number_.size() == 0; }
  const Holding& operator[](Who who) const noexcept { return by_number_[who.number()]; }
  OrderedSet<Holding>::Range at(EntityId entity) const {
    return {by_place_.lower_bound({entity}), by_place_.lower_bound({entity + 1})};
  }

  Who intern(EntityId at, model::RoleId role) {
    const auto found = by_place_.lower_bound({at, role});
    if (found != by_place_.end() && found->at == at && found->role == role) return found->who();
    const Holding holding{at, role, static_cast<std::uint32_t>(by_number_.size())};
    by_number_.append(holding);
    by_place_.insert(holding);
    return holding.who();
  }

 private:
  PagedArray<Holding> by_number_;
  OrderedSet<Holding> by_place_;
};

}  // namespace ambit::engine
