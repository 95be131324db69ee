#pragma once

#include <vector>

#include "engine/filter/columns.h"

namespace ambit::engine {

// Parts of the tree, as predicates on the columns that place a row. Each stops at the highest
// column that can say it, so its size does not follow the number of entities beneath.
class Regions {
 public:
  Regions(const State& state, const model::Type& type, const Columns& columns);

  // The rows beneath the entity; without `through_seals`, only those with no seal on the way up to
  // it. The row's own type is not considered.
  Predicate beneath(EntityId owner, bool through_seals) const;
  // The rows beneath the members of a group, likewise.
  Predicate beneath_members(EntityId group, bool through_seals) const;
  Predicate children(EntityId parent) const;
  // The rows of these stored entities.
  Predicate rows_of(const std::vector<EntityId>& entities) const;
  // The rows whose id is not that of a stored entity.
  Predicate unstored() const;
  // Leaves out the rows whose id or parent could not be an entity's.
  Predicate well_formed() const;

 private:
  Predicate names(const Term& term, const std::vector<EntityId>& entities) const;
  std::vector<EntityId> descendants(EntityId owner, TypeId type) const;
  // The rows beneath `owner` with no entity of the types on the way up to it, if columns can tell.
  std::optional<Predicate> avoiding(EntityId owner, const model::TypeSet& types) const;
  Predicate beneath_each(EntityId owner, Rosters::Shelf shelf, const model::TypeSet& types,
                         bool through_seals) const;

  const State& state_;
  const model::Type& type_;
  const Columns& columns_;
  // The types that can be above a row, and the sealed ones among them.
  model::TypeSet holders_;
  model::TypeSet seals_;
};

}  // namespace ambit::engine
