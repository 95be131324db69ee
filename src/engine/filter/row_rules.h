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

  // What the scopes at and above the entity ask of rows beneath it, which some grant reaches.
  Predicate enter(EntityId place, bool through_seals);
  // What the scopes beneath the entered places ask of all rows.
  Predicate inner_scopes();

 private:
  const Predicate& verdict(EntityId scope);
  bool is_reached(EntityId scope) const;

  const Question& sample_;
  const Regions& regions_;
  bool stored_rows_;
  std::map<EntityId, Predicate> verdicts_;
  // Whether any grant there passes seals.
  std::map<EntityId, bool> entered_;
};

}  // namespace ambit::engine
