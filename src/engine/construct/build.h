#pragma once

#include <memory>

#include "engine/state.h"
#include "model/records.h"

namespace ambit::engine {

// Validates the records while it indexes them. If it reports an error, the state lacks what was
// wrong: it is fit for further validation, and never for a decision.
std::shared_ptr<const State> build(const model::Records& records, model::Diagnostics& diagnostics);

}  // namespace ambit::engine
