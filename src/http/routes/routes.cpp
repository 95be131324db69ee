#include "http/routes/routes.h"

namespace ambit::http {

std::vector<Route> all_routes() {
  std::vector<Route> routes;
  for (const auto& group :
       {evaluation_routes(), search_routes(),      explanation_routes(), filter_routes(),
        discovery_routes(),  health_routes(),      change_routes(),      entity_routes(),
        member_routes(),     role_routes(),        grant_routes(),       token_routes(),
        history_routes(),    session_routes(),     me_routes(),          account_routes(),
        link_routes(),       sso_routes(),         support_routes(),     notification_routes(),
        feed_routes(),       forward_auth_routes()}) {
    routes.insert(routes.end(), group.begin(), group.end());
  }
  return routes;
}

std::vector<Route> routes_with_console() {
  std::vector<Route> routes = all_routes();
  for (const Route& route : console_routes()) routes.push_back(route);
  return routes;
}

}  // namespace ambit::http
