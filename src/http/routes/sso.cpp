// Single sign-on.

#include <fmt/format.h>

#include <algorithm>

#include "accounts/sso/sign_on.h"
#include "http/browser.h"
#include "http/routes/routes.h"
#include "http/sign_on.h"
#include "http/signing_in.h"
#include "http/target.h"

namespace ambit::http {
namespace {

namespace sso = accounts::sso;

constexpr std::size_t kReturnBytes = 1024;

Response redirect(const std::string& url) {
  return {.status = Status::kSeeOther,
          .body = model::JsonObject().add("location", url).text(),
          .headers = {{"Location", url}}};
}

std::string url_of(const Call& call, const sso::Provider& provider) {
  return fmt::format("{}/v1/sso/{}", call.public_url, provider.settings.name);
}

Response list_providers(const Call& call) {
  const auto write = [&](const std::shared_ptr<sso::Provider>& provider) {
    model::JsonObject object;
    object.add("name", provider->settings.name).add("label", provider->settings.label);
    return object.add("url", url_of(call, *provider)).text();
  };
  const std::string providers = model::json_array(call.accounts->settings.providers, write);
  return {.body = model::JsonObject().add_json("providers", providers).text()};
}

Response start(const Call& call) {
  const Query query(call.request.query, {"return_to"});
  return depart(call, call.parameter("provider"), {}, query.find("return_to").value_or(""));
}

Response finish(const Call& call) {
  const Query query(call.request.query);
  const auto given = [&](std::string_view name) { return query.find(name).value_or(""); };
  const sso::Arrival arrival = sso::finish_sign_on(
      *call.accounts, sso::provider_named(*call.accounts, call.parameter("provider")),
      {find_cookie(call.request, Cookie::kSignOn, call.public_url).value_or(""), given("state"),
       given("code"), given("iss"), given("error")},
      client_of(call));
  Response response = redirect(std::string(call.public_url) + arrival.return_to);
  response.headers.push_back(reply_signed_in(call, arrival.signed_in, true).headers.front());
  response.headers.push_back(set_cookie(Cookie::kSignOn, "", {}, call.public_url));
  return response;
}

}  // namespace

Response depart(const Call& call, std::string_view provider, const std::string& link,
                std::string_view return_to) {
  if (return_to.empty()) return_to = "/v1/me";
  // It follows the server's own URL, and so cannot lead elsewhere.
  if (!return_to.starts_with('/') || return_to.size() > kReturnBytes ||
      std::ranges::any_of(return_to,
                          [](char c) { return c <= ' ' || c > '~' || c == '"' || c == '\\'; })) {
    throw Refusal(
        Status::kBadRequest, "invalid_parameter",
        fmt::format("`return_to` must be a percent-encoded path of at most {} bytes, such "
                    "as `/v1/me`.",
                    kReturnBytes));
  }
  call.move_to(Lane::kProviders);
  sso::Provider& chosen = sso::provider_named(*call.accounts, provider);
  const sso::Departure departure = sso::start_sign_on(
      *call.accounts, chosen, {url_of(call, chosen) + "/callback", std::string(return_to), link});
  Response response = redirect(departure.url);
  response.headers.push_back(
      set_cookie(Cookie::kSignOn, departure.cookie, sso::kSignOnTime, call.public_url));
  return response;
}

std::vector<Route> sso_routes() {
  return {
      {"GET", "/v1/sso", Access::kVisitor, Body::kNone, list_providers},
      {"GET", "/v1/sso/{provider}", Access::kVisitor, Body::kNone, start, Lane::kProviders},
      {"GET", "/v1/sso/{provider}/callback", Access::kVisitor, Body::kNone, finish,
       Lane::kProviders},
  };
}

}  // namespace ambit::http
