// Using an activation or reset link: through the API, or on the page that it opens.

#include <fmt/format.h>

#include "accounts/credentials.h"
#include "accounts/crypto/password.h"
#include "accounts/passwords.h"
#include "accounts/sso/provider.h"
#include "admin/people.h"
#include "http/browser.h"
#include "http/errors.h"
#include "http/page.h"
#include "http/routes/routes.h"
#include "http/sign_on.h"
#include "http/signing_in.h"
#include "http/target.h"

namespace ambit::http {
namespace {

Response redeem(const Call& call) {
  const Form form(call, {"token", "password", "email", "provider", "return_to"});
  const std::string token = form.text("token");
  if (const std::optional<std::string> provider = form.find_text("provider")) {
    if (form.find("password"))
      throw Refusal(Status::kBadRequest, "invalid_field",
                    "Give `password` or `provider`, not both.");
    require_own_script(call.request, call.public_url);
    Response response = depart(call, *provider, token, form.find_text("return_to").value_or(""));
    // A script cannot follow a redirect to another site.
    response.status = Status::kOk;
    return response;
  }
  const std::string principal =
      accounts::redeem_link(*call.accounts, token, form.text("password"),
                            form.find_text("email").value_or(""), client_of(call));
  return {.body = model::JsonObject().add("principal", principal).text()};
}

std::string login_of(const Call& call, const std::string& principal) {
  const std::shared_ptr<const service::Version> version = call.node->latest();
  const engine::State& state = version->snapshot.state();
  const std::string* email = admin::email_of(state, state.find(principal));
  return email ? *email : principal;
}

Response form_page(const Call& call, std::string_view token, Status status,
                   std::string_view fault) {
  const std::string holder = accounts::link_holder(*call.node, token);
  const bool founds = holder == model::kRootRef;
  const std::string start = fmt::format(
      R"(<form method="post" action="activate"><input type="hidden" name="token" value="{}">)",
      html_text(token));
  std::string content =
      fault.empty() ? "" : fmt::format(R"(<p role="alert">{}</p>)", html_text(fault));
  content += fmt::format(
      R"({}<label>Email<input name="email" autocomplete="username" {}></label>)"
      R"(<label>New password, of {} characters or more)"
      R"(<input name="password" type="password" autocomplete="new-password" required></label>)"
      "<button>Set the password</button></form>",
      start,
      founds ? R"(type="email" required)"
             : fmt::format(R"(value="{}" readonly)", html_text(login_of(call, holder))),
      accounts::kPasswordAlone);
  for (const auto& provider : call.accounts->settings.providers) {
    if (founds) break;
    content += fmt::format(R"({}<button name="provider" value="{}">Use {} instead</button></form>)",
                           start, provider->settings.name, html_text(provider->settings.label));
  }
  return page(status, founds ? "Create the first administrator" : "Choose a password", content);
}

Response dead_link_page(const admin::Refusal& refusal) {
  return page(
      status_of(refusal.kind()), "This link does not work",
      fmt::format(R"(<p>{}</p><a href="console/">Go to sign-in</a>)", html_text(refusal.what())));
}

// It uses nothing up, since mail scanners open links too.
Response show_form(const Call& call) try {
  return form_page(call, Query(call.request.query).find("token").value_or(""), Status::kOk, "");
} catch (const admin::Refusal& refusal) {
  return dead_link_page(refusal);
}

Query fields_of(const Call& call) try {
  return {call.request.body, {"token", "email", "password", "provider"}};
} catch (const Refusal&) {
  // Its own message could quote the password.
  throw Refusal(Status::kBadRequest, "invalid_field", "The body is not that of the page's form.");
}

Response take_form(const Call& call) try {
  const Query fields = fields_of(call);
  const std::string token(fields.require("token"));
  const std::optional<std::string_view> provider = fields.find("provider");
  if (provider) require_same_origin(call.request, call.public_url);
  try {
    if (provider) return depart(call, *provider, token, "");
    const std::string principal =
        accounts::redeem_link(*call.accounts, token, fields.find("password").value_or(""),
                              fields.find("email").value_or(""), client_of(call));
    return page(Status::kOk, "Your password is set",
                fmt::format(R"(<p>You can now sign in as {}.</p><a href="console/">Sign in</a>)",
                            html_text(login_of(call, principal))));
  } catch (const admin::Refusal& refusal) {
    return form_page(call, token, status_of(refusal.kind()), refusal.what());
  }
} catch (const admin::Refusal& refusal) {
  return dead_link_page(refusal);
}

}  // namespace

std::vector<Route> link_routes() {
  return {
      {"POST", "/v1/links/redeem", Access::kVisitor, Body::kJson, redeem, Lane::kPasswords},
      {"GET", "/activate", Access::kVisitor, Body::kNone, show_form, Lane::kPasswords},
      {"POST", "/activate", Access::kVisitor, Body::kForm, take_form, Lane::kPasswords},
  };
}

}  // namespace ambit::http
