#pragma once

#include "engine/change/worklist.h"
#include "engine/construct/site.h"

namespace ambit::engine {

// Adds, rewrites and removes the worklist's entities in the site's state, a copy of `before` from
// which the worklist's grants and rules are gone.
void reshape(Site& site, const State& before, const Worklist& work);

}  // namespace ambit::engine
