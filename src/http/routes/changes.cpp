#include "http/routes/routes.h"
#include "http/writing.h"

namespace ambit::http {
namespace {

Response change(const Call& call) { return make_change(call, call.caller_in_area()); }

}  // namespace

std::vector<Route> change_routes() {
  return {
      {"POST", "/v1/changes", Access::kPrincipal, Body::kJson, change, Lane::kWrites},
      {"POST", "/v1/import", Access::kPrincipal, Body::kCsv, import_table, Lane::kWrites},
      {"POST", "/v1/admin/changes", Access::kPrincipal, Body::kJson, change, Lane::kWrites},
  };
}

}  // namespace ambit::http
