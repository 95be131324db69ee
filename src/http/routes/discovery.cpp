#include <string>

#include "http/openapi.h"
#include "http/routes/routes.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

// Made from the route table, so it lists only what exists, and from nothing that a caller sends.
Response authzen_metadata(const Call& call) {
  Properties metadata{{"policy_decision_point", call.public_url}};
  for (const Route& route : call.routes) {
    if (route.advertised_as.empty()) continue;
    metadata.set(std::string(route.advertised_as), std::string(call.public_url).append(route.path));
  }
  return {.body = model::json_object(metadata)};
}

Response openapi(const Call&) { return {.body = std::string(openapi_document())}; }

}  // namespace

std::vector<Route> discovery_routes() {
  return {
      {.method = "GET",
       .path = "/.well-known/authzen-configuration",
       .access = Access::kAnyone,
       .handler = authzen_metadata},
      {.method = "GET", .path = "/openapi.json", .access = Access::kAnyone, .handler = openapi},
  };
}

}  // namespace ambit::http
