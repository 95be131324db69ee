// The caller, and their own password and second factor.

#include "accounts/credentials.h"
#include "accounts/notifications.h"
#include "accounts/passwords.h"
#include "accounts/second_factor.h"
#include "admin/people.h"
#include "admin/reads/profile.h"
#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/signing_in.h"

namespace ambit::http {
namespace {

void add_account(const Call& call, model::JsonObject& object) {
  const engine::State& state = call.snapshot.state();
  const std::string& ref = call.caller->ref;
  call.node->read([&](store::Reader& reader) {
    object.add("unread", accounts::count_unread(accounts::notifications_of(reader, ref, now())));
    if (admin::is_person(state, state.find(ref)))
      object.add_json("account", accounts::account_json(reader, ref, now()).text());
  });
  // A role that needs one may have come since the sign-in.
  object.add("needs_mfa", !call.caller->mfa && admin::needs_second_factor(state, ref, now()));
}

Response get_caller(const Call& call) {
  const Reading reading(call, {"memberships", "limit", "cursor"});
  model::JsonObject object;
  add_standing(object, *call.credential);
  const std::optional<service::Session>& session = call.credential->session;
  if (session && session->next != service::Step::kDone) return {.body = object.text()};
  admin::add_profile(reading.caller(), reading.query().count("memberships").value_or(SIZE_MAX),
                     object);
  add_account(call, object);
  object.add_json("platform", admin::show_own_scope(reading.caller(), model::kRootRef));
  return reading.reply(admin::show_own_scopes(reading.caller(), {}, reading.page()), "scopes",
                       std::move(object));
}

Response list_scopes(const Call& call) {
  const Reading reading(call, {"action", "matching", "limit", "cursor"});
  return reading.reply(admin::show_own_scopes(
      reading.caller(), {reading.query().find("action").value_or(""), reading.matching()},
      reading.page()));
}

Response get_scope(const Call& call) {
  return {.body = admin::show_own_scope(Reading(call, {}).caller(), call.parameter("scope"))};
}

Response get_admin_rights(const Call& call) {
  return {.body = admin::show_own_scope(Reading(call, {}).caller(), model::kRootRef)};
}

Response change_password(const Call& call) {
  const Form form(call, {"current", "password"});
  const std::optional<std::string> current = form.find_text("current");
  return reply_signed_in(
      call,
      accounts::change_password(*call.accounts, *call.credential, current, form.text("password")),
      came_by_cookie(call));
}

Response offer_factor(const Call& call) {
  const Query none(call.request.query, {});
  const accounts::Offer offer = accounts::offer_factor(*call.accounts, *call.credential);
  model::JsonObject object;
  return {.body = object.add("secret", offer.secret)
                      .add("uri", offer.uri)
                      .add("qr_svg", offer.qr_svg)
                      .text()};
}

model::JsonObject with_codes(const std::vector<std::string>& codes) {
  return model::JsonObject().add("recovery_codes", Value::List(codes.begin(), codes.end()));
}

Response confirm_factor(const Call& call) {
  const accounts::Enrolled enrolled =
      accounts::confirm_factor(*call.accounts, *call.credential, Form(call, {"code"}).text("code"));
  return reply_signed_in(call, enrolled.signed_in, came_by_cookie(call),
                         with_codes(enrolled.recovery_codes));
}

Response remove_own_factor(const Call& call) {
  const Query none(call.request.query, {});
  accounts::remove_own_factor(*call.accounts, *call.credential);
  return {.body = "{}"};
}

Response renew_codes(const Call& call) {
  const Query none(call.request.query, {});
  return {.body =
              with_codes(accounts::renew_recovery_codes(*call.accounts, *call.credential)).text()};
}

}  // namespace

std::vector<Route> me_routes() {
  return {
      {"GET", "/v1/me", Access::kSigningIn, Body::kNone, get_caller, Lane::kSlowReads},
      {"GET", "/v1/me/scopes", Access::kPrincipal, Body::kNone, list_scopes, Lane::kSlowReads},
      {"GET", "/v1/me/scopes/{scope}", Access::kPrincipal, Body::kNone, get_scope,
       Lane::kSlowReads},
      {"GET", "/v1/admin/rights", Access::kPrincipal, Body::kNone, get_admin_rights,
       Lane::kSlowReads},
      {"POST", "/v1/me/password", Access::kSigningIn, Body::kJson, change_password,
       Lane::kPasswords},
      {"POST", "/v1/me/second-factor", Access::kSigningIn, Body::kNone, offer_factor,
       Lane::kWrites},
      {"POST", "/v1/me/second-factor/confirm", Access::kSigningIn, Body::kJson, confirm_factor,
       Lane::kWrites},
      {"DELETE", "/v1/me/second-factor", Access::kPrincipal, Body::kNone, remove_own_factor,
       Lane::kWrites},
      {"POST", "/v1/me/recovery-codes", Access::kPrincipal, Body::kNone, renew_codes,
       Lane::kWrites},
  };
}

}  // namespace ambit::http
