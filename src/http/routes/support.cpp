// Support tokens and emergency requests.

#include <fmt/format.h>

#include "accounts/support/emergencies.h"
#include "accounts/support/tokens.h"
#include "ambit/limits.h"
#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/signing_in.h"

namespace ambit::http {
namespace {

using accounts::Pass;
using service::Transaction;

// For a scope's inviters, its own; for the platform's administrators, everyone's. Newest first.
template <Pass::Kind Kind>
Response list_passes(const Call& call) {
  const Reading reading(call, {"scope", "limit", "cursor"});
  const std::optional<std::string> scope(reading.query().find("scope"));
  if (!reading.caller().may("administer", engine::kRoot))
    reading.caller().require("invite_support", scope.value_or(""));
  std::vector<admin::Shown::Record> all;
  call.node->read([&](store::Reader& reader) {
    for (const Pass& pass : Pass::all(reader, Kind, scope)) {
      all.push_back({fmt::format("{:020} {}", (Time::max() - pass.created).count(), pass.id),
                     pass.json(now()).text()});
    }
  });
  return reading.reply(admin::Shown::page_of(std::move(all), reading.page()));
}

Response reply_with(const Call& call, const std::function<model::JsonObject(Transaction&)>& work) {
  Response response;
  call.node->transact(*call.caller, [&](Transaction& transaction) {
    response.body = work(transaction).text();
    response.headers = {{"Ambit-Revision", transaction.version().revision}};
  });
  return response;
}

template <Pass (*Step)(Transaction&, const admin::Caller&, std::string_view)>
Response take_step(const Call& call) {
  const Query none(call.request.query, {});
  return reply_with(call, [&](Transaction& transaction) {
    return Step(transaction, *call.caller, call.parameter("id")).json(transaction.now());
  });
}

Response invite(const Call& call) {
  const Form form(call, {"scope", "hours"});
  const std::string scope = form.text("scope", limits::kTextBytes);
  const std::chrono::hours hours = form.hours();
  return reply_with(call, [&](Transaction& transaction) {
    const accounts::Invitation made = accounts::issue_support_token(
        transaction, call.accounts->vault, *call.caller, scope, hours);
    return model::JsonObject(made.pass.json(transaction.now())).add("token", made.token);
  });
}

Response activate(const Call& call) {
  const std::string token = Form(call, {"token"}).text("token");
  return reply_with(call, [&](Transaction& transaction) {
    return accounts::activate_support_token(transaction, *call.caller, trimmed(token))
        .json(transaction.now());
  });
}

Response request(const Call& call) {
  const Form form(call, {"scope", "reason", "hours"});
  const std::string scope = form.text("scope", limits::kTextBytes);
  const std::string reason = form.text("reason", accounts::kReasonBytes);
  const std::chrono::hours hours = form.hours();
  return reply_with(call, [&](Transaction& transaction) {
    return accounts::request_emergency(transaction, *call.caller, scope, reason, hours,
                                       call.accounts->settings.emergency_wait)
        .json(transaction.now());
  });
}

}  // namespace

std::vector<Route> support_routes() {
  return {
      {"GET", "/v1/support-tokens", Access::kPrincipal, Body::kNone,
       list_passes<Pass::Kind::kSupportToken>, Lane::kSlowReads},
      {"POST", "/v1/support-tokens", Access::kPrincipal, Body::kJson, invite, Lane::kWrites},
      {"POST", "/v1/support-tokens/activate", Access::kPrincipal, Body::kJson, activate,
       Lane::kWrites},
      {"DELETE", "/v1/support-tokens/{id}", Access::kPrincipal, Body::kNone,
       take_step<accounts::revoke_support_token>, Lane::kWrites},
      {"GET", "/v1/emergency-requests", Access::kPrincipal, Body::kNone,
       list_passes<Pass::Kind::kEmergency>, Lane::kSlowReads},
      {"POST", "/v1/emergency-requests", Access::kPrincipal, Body::kJson, request, Lane::kWrites},
      {"POST", "/v1/emergency-requests/{id}/approve", Access::kPrincipal, Body::kNone,
       take_step<accounts::approve_emergency>, Lane::kWrites},
      {"POST", "/v1/emergency-requests/{id}/refuse", Access::kPrincipal, Body::kNone,
       take_step<accounts::refuse_emergency>, Lane::kWrites},
      {"DELETE", "/v1/emergency-requests/{id}", Access::kPrincipal, Body::kNone,
       take_step<accounts::end_emergency>, Lane::kWrites},
  };
}

}  // namespace ambit::http
