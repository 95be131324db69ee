#pragma once

#include <optional>

#include "ambit/explanation.h"
#include "engine/decide/function_ref.h"
#include "engine/explain/sight.h"
#include "engine/state.h"

namespace ambit::engine {

// How a summary is made for someone who may not see or ask everything.
struct SummaryTerms {
  // Findings and names are left out as in an explanation.
  Hearer hearer;
  // These find the resources of a subject's summary, and the subjects of a resource's.
  FunctionRef<Listing(const ListQuery&)> list;
  FunctionRef<Listing(const WhoQuery&)> who;
  // The circumstances in which that entry is judged. They must have the query's time.
  FunctionRef<Circumstances(EntityId)> given_for;
};

// The query must have a time.
Summary summarise(const State& state, const SummaryQuery& query, const SummaryTerms& terms);

}  // namespace ambit::engine
