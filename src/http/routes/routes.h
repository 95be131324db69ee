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
std::vector<Route> change_routes();
std::vector<Route> entity_routes();
std::vector<Route> member_routes();
std::vector<Route> role_routes();
std::vector<Route> grant_routes();
std::vector<Route> token_routes();
std::vector<Route> history_routes();
std::vector<Route> feed_routes();
std::vector<Route> forward_auth_routes();
std::vector<Route> session_routes();
std::vector<Route> me_routes();
std::vector<Route> account_routes();
std::vector<Route> link_routes();
std::vector<Route> sso_routes();
std::vector<Route> support_routes();
std::vector<Route> notification_routes();
std::vector<Route> console_routes();

// Those of every group of the API.
std::vector<Route> all_routes();
// For a server on a store.
std::vector<Route> routes_with_console();

}  // namespace ambit::http
