#pragma once

#include "engine/decide/question.h"
#include "engine/filter/columns.h"

namespace ambit::engine {

// What is left of a grant's conditions once all but the row is known: it selects the rows, of those
// in this relation to its target, to which it gives the action. If the question's resource is
// stored, the row is that entity's, and its stored facts win. Otherwise it is any row.
Predicate residue(const Question& question, const Columns& columns, const Access& access,
                  Relation relation, bool sealed);

bool is_live(const Question& question, const Grant& grant);

}  // namespace ambit::engine
