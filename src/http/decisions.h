#pragma once

#include "http/route.h"

namespace ambit::http {

// Counts it in the metrics, and writes it to the decision log.
void record_decision(const Call& call, const ambit::Request& request, const Decision& decision);

}  // namespace ambit::http
