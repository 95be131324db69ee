#include "http/routes/routes.h"

namespace ambit::http {

std::vector<Route> all_routes() {
  std::vector<Route> routes;
  for (const auto& group : {evaluation_routes(), search_routes(), explanation_routes(),
                            filter_routes(), discovery_routes(), health_routes()}) {
    routes.insert(routes.end(), group.begin(), group.end());
  }
  return routes;
}

}  // namespace ambit::http
