#pragma once

#include <memory>

#include "engine/state.h"
#include "model/edit.h"

namespace ambit::engine {

// The state with the patch applied, validated as `build` would. `before` is untouched, and the two
// share what did not change. It costs what it changes, except that a patch with types rebuilds all.
// After an error the result lacks what was wrong, and must never be published.
std::shared_ptr<const State> apply(const State& before, const model::Patch& patch,
                                   model::Diagnostics& diagnostics);

}  // namespace ambit::engine
