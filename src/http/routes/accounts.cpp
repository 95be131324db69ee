// Other people's accounts.

#include "accounts/credentials.h"
#include "accounts/passwords.h"
#include "accounts/second_factor.h"
#include "admin/people.h"
#include "http/change_reply.h"
#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/signing_in.h"

namespace ambit::http {
namespace {

using service::Transaction;

Response get_account(const Call& call) {
  const std::string ref = call.parameter("ref");
  const engine::EntityId id = Reading(call, {}).caller().require("manage_credentials", ref);
  if (!admin::is_person(call.snapshot.state(), id)) throw lack_of_rights();
  Response response;
  call.node->read([&](store::Reader& reader) {
    response.body = accounts::account_json(reader, ref, now()).text();
  });
  return response;
}

Response give_link(const Call& call) {
  const Query none(call.request.query, {});
  service::Link link;
  call.node->transact(*call.caller, [&](Transaction& transaction) {
    link = accounts::give_link(transaction, *call.caller, call.parameter("ref"));
  });
  return {.body = link_json(link, call.public_url)};
}

Response give_password(const Call& call) {
  accounts::give_password(*call.accounts, *call.caller, call.parameter("ref"),
                          Form(call, {"password"}).text("password"));
  return {.body = "{}"};
}

Response remove_factor(const Call& call) {
  const Query none(call.request.query, {});
  const std::string ref = call.parameter("ref");
  call.node->transact(*call.caller, [&](Transaction& transaction) {
    accounts::require_charge_of(transaction, *call.caller, ref, "remove the second factor of");
    accounts::remove_factor(transaction, ref, call.caller->ref);
  });
  return {.body = "{}"};
}

}  // namespace

std::vector<Route> account_routes() {
  return {
      {"GET", "/v1/accounts/{ref}", Access::kPrincipal, Body::kNone, get_account, Lane::kSlowReads},
      {"POST", "/v1/accounts/{ref}/link", Access::kPrincipal, Body::kNone, give_link,
       Lane::kWrites},
      {"PUT", "/v1/accounts/{ref}/password", Access::kPrincipal, Body::kJson, give_password,
       Lane::kPasswords},
      {"DELETE", "/v1/accounts/{ref}/second-factor", Access::kPrincipal, Body::kNone, remove_factor,
       Lane::kWrites},
  };
}

}  // namespace ambit::http
