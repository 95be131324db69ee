#pragma once

#include <map>

#include "engine/decide/question.h"
#include "engine/filter/regions.h"

namespace ambit::engine {

// Step 5 of the decision, for rows. It views its arguments.
class RowRules {
 public:
  // `sample` is about no entity in particular. With `stored_rows`, rules that name an entity count.
  RowRules(const Question& sample, const Regions& regions, bool stored_rows)
      : sample_(sample), regions_(regions), stored_rows_(stored_rows) {}

  // Notes that some grant reaches the rows beneath the entity. Returns the nearest scope at or
  // above it that does not allow them all, or kNoEntity.
  EntityId enter(EntityId place, bool through_seals);
  // What that scope and those above it ask of the rows.
  Predicate demands_from(EntityId scope);
  // What the scopes beneath the entered places ask of all rows.
  Predicate inner_scopes();

 private:
  const Predicate& verdict(EntityId scope);
  EntityId first_demanding(EntityId scope);
  bool is_reached(EntityId scope) const;

  const Question& sample_;
  const Regions& regions_;
  bool stored_rows_;
  std::map<EntityId, Predicate> verdicts_;
  // Whether any grant there passes seals.
  std::map<EntityId, bool> entered_;
};

}  // namespace ambit::engine
