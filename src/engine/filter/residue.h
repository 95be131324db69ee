#pragma once

#include "engine/decide/question.h"
#include "engine/filter/columns.h"

namespace ambit::engine {

// What is left of a condition once all but the row is known: it selects the rows for which the
// condition is true. If the question's resource is stored, the row is that entity's, and its stored
// facts win. Otherwise it is any row.
Predicate residue(const model::Condition& condition, const Question& question,
                  const Columns& columns);

}  // namespace ambit::engine
