// The queries. Each finds its candidates in the indexes and leaves the answer to the decision.
#pragma once

#include "ambit/explanation.h"
#include "ambit/filter.h"
#include "ambit/query.h"
#include "engine/decide/function_ref.h"
#include "engine/decide/moment.h"
#include "engine/explain/sight.h"
#include "engine/state.h"

namespace ambit::engine {

Listing list(const State& state, const ListQuery& query, Moment::Clock clock);
// With `allows` in place of the decision, for the entities that the grants alone do not settle.
Listing list(const State& state, const ListQuery& query, const Moment& moment,
             FunctionRef<bool(EntityId)> allows);
Listing who(const State& state, const WhoQuery& query, Moment::Clock clock);
Listing actions(const State& state, const ActionsQuery& query, Moment::Clock clock);
Explanation explain(const State& state, const Request& request, const Hearer& hearer,
                    Moment::Clock clock);
Summary summarise(const State& state, const SummaryQuery& query, Moment::Clock clock);
Filter filter(const State& state, const FilterQuery& query, Moment::Clock clock);

}  // namespace ambit::engine
