#pragma once

#include "model/schema.h"

namespace ambit::model {

// Warns of names that the model lacks. They are no errors: the console passes them over, and they
// must not hold up a change of the model. `own` is null for a role's.
void check_presentation(const Presentation& shown, const Type* own, const Schema& schema,
                        Diagnostics& diagnostics);

}  // namespace ambit::model
