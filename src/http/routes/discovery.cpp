#include <string>

#include "http/json_writer.h"
#include "http/routes/routes.h"

namespace ambit::http {
namespace {

// Made from the route table, so it lists only what exists, and from nothing that a caller sends.
Response authzen_metadata(const Call& call) {
  Properties metadata{{"policy_decision_point", call.public_url}};
  for (const Route& route : call.routes) {
    if (route.advertised_as.empty()) continue;
    metadata.set(std::string(route.advertised_as), std::string(call.public_url).append(route.path));
  }
  return {.body = json_object(metadata)};
}

}  // namespace

std::vector<Route> discovery_routes() {
  return {
      {.method = "GET",
       .path = "/.well-known/authzen-configuration",
       .access = Access::kAnyone,
       .handler = authzen_metadata},
  };
}

}  // namespace ambit::http
