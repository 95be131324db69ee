#pragma once

#include "ambit/explanation.h"
#include "engine/explain/sight.h"

namespace ambit::engine {

// The decision on one action, and the records behind it that are in sight. It walks and weighs with
// the decision's own functions, but does not stop at the first grant.
ActionFinding find_reasons(const Question& question, const Sight& sight);

// The sentences for `explanation.actions`, which say nothing that the findings do not.
std::vector<std::string> put_in_words(const State& state, const Request& request,
                                      const Explanation& explanation, const Sight& sight);

}  // namespace ambit::engine
