// From the indexes back to records.
#pragma once

#include "ambit/explanation.h"
#include "engine/state.h"

namespace ambit::engine {

GrantRecord record_of(const State& state, const Grant& grant);
// `type` is that of the topic's resource.
RuleRecord record_of(const State& state, const Topic& topic, const Rule& rule,
                     const model::Type& type);

}  // namespace ambit::engine
