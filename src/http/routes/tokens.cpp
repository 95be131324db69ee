// API tokens, and the keys of devices.

#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/writing.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

Response list_tokens(const Call& call) { return list_credentials(call, /*sessions=*/false); }

Response create_token(const Call& call) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  const JsonObject body = read_record(call);
  const bool is_own = body.at_key("principal").error() != simdjson::SUCCESS;
  return Draft(call, query)
      .put("tokens", list_of(is_own ? with_fields(body, {{"principal", call.caller->ref}})
                                    : without_fields(body, {})))
      .make();
}

Response delete_token(const Call& call) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  return Draft(call, query)
      .remove("tokens", list_of(model::json_string(call.parameter("id"))))
      .make();
}

}  // namespace

std::vector<Route> token_routes() {
  return {
      {"GET", "/v1/tokens", Access::kPrincipal, Body::kNone, list_tokens, Lane::kSlowReads},
      {"POST", "/v1/tokens", Access::kPrincipal, Body::kJson, create_token, Lane::kWrites},
      {"DELETE", "/v1/tokens/{id}", Access::kPrincipal, Body::kNone, delete_token, Lane::kWrites},
  };
}

}  // namespace ambit::http
