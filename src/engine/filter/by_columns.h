#pragma once

#include "engine/decide/question.h"
#include "engine/filter/columns.h"

namespace ambit::engine {

// Judges rows by their own columns, starting from the subject's grants. `sample` is about no entity
// in particular. With `stored_rows`, grants, groups and rules that name a row's own entity count.
Predicate by_columns(const Question& sample, const Columns& columns, bool stored_rows);

}  // namespace ambit::engine
