// The queries. Each finds its candidates in the indexes and leaves the answer to the decision.
#pragma once

#include "ambit/query.h"
#include "engine/decide/moment.h"
#include "engine/state.h"

namespace ambit::engine {

Listing list(const State& state, const ListQuery& query, Moment::Clock clock);
Listing who(const State& state, const WhoQuery& query, Moment::Clock clock);

}  // namespace ambit::engine
