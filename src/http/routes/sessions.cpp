// Signing in and out, and a person's sessions.

#include "accounts/sign_in.h"
#include "http/browser.h"
#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/signing_in.h"

namespace ambit::http {
namespace {

Response sign_in(const Call& call) {
  const Form form(call, {"email", "password", "cookie"});
  const bool in_cookie = form.flag("cookie");
  // Another site must not sign a browser in as someone else.
  if (in_cookie) require_own_script(call.request, call.public_url);
  accounts::Client client = client_of(call);
  if (!in_cookie) client.earlier_session.clear();
  return reply_signed_in(
      call, accounts::sign_in(*call.accounts, form.text("email"), form.text("password"), client),
      in_cookie);
}

Response sign_in_as_persona(const Call& call) {
  const std::string token = Form(call, {"token"}).text("token");
  require_own_script(call.request, call.public_url);
  return reply_signed_in(call, accounts::sign_in_as_persona(*call.accounts, token, client_of(call)),
                         true);
}

// A page cannot read the cookie, and a browser logs each 401 as an error.
Response has_session(const Call& call) {
  const Query none(call.request.query, {});
  const auto cookie = find_cookie(call.request, Cookie::kSession, call.public_url);
  std::shared_ptr<const service::Version> version = call.node->current();
  const service::TokenInfo* found = cookie ? call.node->authenticate(*version, *cookie) : nullptr;
  if (cookie && !found) {
    // It may have begun, or been in use, on another node.
    call.move_to(Lane::kSlowReads);
    version = call.node->latest({{std::string(*cookie)}});
    found = call.node->authenticate(*version, *cookie);
  }
  return {.body = model::JsonObject().add("signed_in", found && found->session).text()};
}

Response give_code(const Call& call) {
  const std::string code = Form(call, {"code"}).text("code");
  return reply_signed_in(
      call, accounts::give_code(*call.accounts, *call.credential, code, client_of(call)),
      came_by_cookie(call));
}

Response sign_out(const Call& call) {
  const Query none(call.request.query, {});
  accounts::sign_out(*call.accounts, *call.credential);
  Response response{.body = "{}"};
  if (came_by_cookie(call))
    response.headers.push_back(set_cookie(Cookie::kSession, "", {}, call.public_url));
  return response;
}

Response list_sessions(const Call& call) { return list_credentials(call, /*sessions=*/true); }

Response ended(std::size_t count) {
  return {.body = model::JsonObject().add("ended", count).text()};
}

Response end_sessions(const Call& call) {
  const Query query(call.request.query, {"principal"});
  const std::string principal(query.find("principal").value_or(call.caller->ref));
  return ended(
      accounts::end_sessions(*call.accounts, *call.caller, {}, principal, call.credential->id));
}

Response end_session(const Call& call) {
  const Query none(call.request.query, {});
  return ended(accounts::end_sessions(*call.accounts, *call.caller, call.parameter("id"), {}, {}));
}

}  // namespace

std::vector<Route> session_routes() {
  return {
      {"POST", "/v1/sign-in", Access::kVisitor, Body::kJson, sign_in, Lane::kPasswords},
      {"POST", "/v1/sign-in/sample", Access::kVisitor, Body::kJson, sign_in_as_persona,
       Lane::kPasswords},
      {"GET", "/v1/session", Access::kVisitor, Body::kNone, has_session},
      {"POST", "/v1/sign-in/code", Access::kSigningIn, Body::kJson, give_code, Lane::kWrites},
      {"POST", "/v1/sign-out", Access::kSigningIn, Body::kNone, sign_out, Lane::kWrites},
      {"GET", "/v1/sessions", Access::kPrincipal, Body::kNone, list_sessions, Lane::kSlowReads},
      {"DELETE", "/v1/sessions", Access::kPrincipal, Body::kNone, end_sessions, Lane::kWrites},
      {"DELETE", "/v1/sessions/{id}", Access::kPrincipal, Body::kNone, end_session, Lane::kWrites},
  };
}

}  // namespace ambit::http
