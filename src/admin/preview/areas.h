#pragma once

#include "admin/preview/lots.h"

namespace ambit::admin::impact {

// Adds each entity in the focus's areas once, unless it is shifted. Where nothing beneath an entity
// stands out, its rosters are counted and not read.
void add_areas(const Sides& sides, const Focus& focus, const Standing& standing, Lots& lots);

}  // namespace ambit::admin::impact
