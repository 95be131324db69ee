#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "engine/containers/numbers.h"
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
  bool empty() const noexcept { return by_place_.empty(); }
  const Holding& operator[](Who who) const noexcept { return by_number_[who.number()]; }
  OrderedSet<Holding>::Range at(EntityId entity) const {
    return {by_place_.lower_bound({entity}), by_place_.lower_bound({entity + 1})};
  }

  const OrderedSet<Holding>& all() const noexcept { return by_place_; }
  std::optional<Who> find(EntityId at, model::RoleId role) const {
    const auto found = by_place_.lower_bound({at, role});
    if (found != by_place_.end() && found->at == at && found->role == role) return found->who();
    return std::nullopt;
  }

  Who intern(EntityId at, model::RoleId role) {
    if (const std::optional<Who> known = find(at, role)) return *known;
    const Holding holding{at, role, numbers_.take()};
    keep(holding);
    return holding.who();
  }
  // Nothing may name it. It does nothing the second time.
  void release(const Holding& holding) {
    if (!find(holding.at, holding.role)) return;
    by_place_.erase(holding);
    numbers_.give_back(holding.number);
  }
  // `renumbered` is by old RoleId.
  void renumber(std::span<const model::RoleId> renumbered) {
    for (const Holding& old : std::exchange(by_place_, {}))
      keep({old.at, renumbered[old.role], old.number});
  }

 private:
  void keep(const Holding& holding) {
    by_number_.set(holding.number, holding);
    by_place_.insert(holding);
  }

  PagedArray<Holding> by_number_;
  OrderedSet<Holding> by_place_;
  Numbers numbers_;
};

}  // namespace ambit::engine
