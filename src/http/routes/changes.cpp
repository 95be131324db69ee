#include "http/routes/routes.h"
#include "http/writing.h"

namespace ambit::http {
namespace {

Response change(const Call& call) { return make_change(call, *call.caller); }

Response change_from_admin_area(const Call& call) {
  admin::Caller caller = *call.caller;
  caller.admin_area = true;
  return make_change(call, caller);
}

}  // namespace

std::vector<Route> change_routes() {
  return {
      {"POST", "/v1/changes", Access::kPrincipal, Body::kJson, change, Lane::kWrites},
      {"POST", "/v1/admin/changes", Access::kPrincipal, Body::kJson, change_from_admin_area,
       Lane::kWrites},
  };
}

}  // namespace ambit::http
