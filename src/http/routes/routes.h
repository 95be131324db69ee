// Each group of routes is one file in this folder, with its table at the end.
#pragma once

#include <vector>

#include "http/route.h"

namespace ambit::http {

std::vector<Route> discovery_routes();
std::vector<Route> evaluation_routes();
std::vector<Route> search_routes();
std::vector<Route> explanation_routes();
std::vector<Route> filter_routes();
std::vector<Route> health_routes();

// Those of every group.
std::vector<Route> all_routes();

}  // namespace ambit::http
