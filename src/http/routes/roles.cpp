// The model, and roles one by one.

#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/writing.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

Response get_model(const Call& call) {
  return {.body = admin::show_model(Reading(call, {}).caller().state())};
}

Response list_roles(const Call& call) {
  const Reading reading(call, {"at", "assignable", "owner", "matching", "limit", "cursor"});
  const bool assignable = reading.query().flag("assignable").value_or(false);
  if (assignable) reading.query().require("at");
  return reading.reply(admin::show_roles(
      reading.caller(), {reading.ref("at"), assignable, reading.ref("owner"), reading.matching()},
      reading.page()));
}

Response get_role(const Call& call) {
  return {.body = admin::show_role(Reading(call, {}).caller(), call.parameter("key"))};
}

Response write_role(const Call& call, std::string_view key, std::string_view role) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  return Draft(call, query).put("roles", model::JsonObject().add_json(key, role).text()).make();
}

// The empty key asks for a generated one.
Response create_role(const Call& call) {
  return write_role(call, "", without_fields(read_record(call), {}));
}

Response put_role(const Call& call) {
  const std::string key = call.parameter("key");
  return write_role(call, key, without_fields(read_record(call), {{"key", key}}));
}

Response delete_role(const Call& call) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  return Draft(call, query)
      .remove("roles", list_of(model::json_string(call.parameter("key"))))
      .make();
}

}  // namespace

std::vector<Route> role_routes() {
  return {
      {"GET", "/v1/model", Access::kPrincipal, Body::kNone, get_model, Lane::kSlowReads},
      {"GET", "/v1/roles", Access::kPrincipal, Body::kNone, list_roles, Lane::kSlowReads},
      {"POST", "/v1/roles", Access::kPrincipal, Body::kJson, create_role, Lane::kWrites},
      {"GET", "/v1/roles/{key}", Access::kPrincipal, Body::kNone, get_role},
      {"PUT", "/v1/roles/{key}", Access::kPrincipal, Body::kJson, put_role, Lane::kWrites},
      {"DELETE", "/v1/roles/{key}", Access::kPrincipal, Body::kNone, delete_role, Lane::kWrites},
  };
}

}  // namespace ambit::http
