#pragma once

#include <memory>

#include "model/condition.h"
#include "model/schema.h"

namespace ambit::model {

// Parses a `when` and holds its names against the types that the resource could be. Warns of
// comparisons whose result is fixed. Null only after an error.
std::shared_ptr<const Condition> compile_condition(const Text& source, const TypeSet& resources,
                                                   const Schema& schema, Diagnostics& diagnostics);

}  // namespace ambit::model
