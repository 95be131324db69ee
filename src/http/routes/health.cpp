#include "http/routes/routes.h"

namespace ambit::http {
namespace {

Response alive(const Call& /*call*/) { return {.body = R"({"status":"ok"})"}; }

// The facts are loaded before the server listens, so whenever it answers it is ready.
Response ready(const Call& /*call*/) { return {.body = R"({"status":"ready"})"}; }

}  // namespace

std::vector<Route> health_routes() {
  return {
      {.method = "GET", .path = "/healthz", .access = Access::kAnyone, .handler = alive},
      {.method = "GET", .path = "/readyz", .access = Access::kAnyone, .handler = ready},
  };
}

}  // namespace ambit::http
