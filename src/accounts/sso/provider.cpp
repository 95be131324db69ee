#include "accounts/sso/provider.h"

#include <fmt/format.h>

#include <algorithm>

#include "accounts/sso/fetch.h"
#include "accounts/url.h"
#include "model/text.h"
#include "service/secrets.h"

namespace ambit::accounts::sso {
namespace {

using service::JsonRecord;

constexpr std::chrono::hours kCacheLife{1};
constexpr std::chrono::minutes kRefetchPause{1};
constexpr std::chrono::seconds kRetryPause{2};

bool has_any(const std::vector<std::string>& given, const std::vector<std::string>& wanted) {
  return std::ranges::find_first_of(given, wanted) != given.end();
}

Fetch token_request(const Settings& settings, const JsonRecord& metadata, const std::string& code,
                    const Attempt& attempt) {
  Fetch request{metadata.text("token_endpoint"), form_of({{"grant_type", "authorization_code"},
                                                          {"code", code},
                                                          {"redirect_uri", attempt.redirect_uri},
                                                          {"code_verifier", attempt.verifier}})};
  const std::vector<std::string> methods = metadata.texts("token_endpoint_auth_methods_supported");
  if (settings.client_secret.empty()) {
    request.form += "&" + form_of({{"client_id", settings.client_id}});
  } else if (has_any(methods, {"client_secret_post"}) &&
             !has_any(methods, {"client_secret_basic"})) {
    request.form += "&" + form_of({{"client_id", settings.client_id},
                                   {"client_secret", settings.client_secret}});
  } else {
    request.user = percent_encoded(settings.client_id);
    request.secret = percent_encoded(settings.client_secret);
  }
  return request;
}

}  // namespace

JsonRecord Provider::Cached::get(const std::string& url, Time now, bool is_suspect) {
  const std::scoped_lock lock(mutex_);
  if (record_ && now >= fetched_ + kCacheLife) record_.reset();
  if (record_ && (!is_suspect || now < tried_ + kRefetchPause)) return *record_;
  if (!record_ && now >= tried_ && now < tried_ + kRetryPause)
    throw Outage(model::quote(url) + " failed a moment ago");
  tried_ = now;
  record_ = fetch({url});
  fetched_ = now;
  return *record_;
}

JsonRecord Provider::metadata(Time now) {
  const std::string base = settings.issuer.substr(0, settings.issuer.find_last_not_of('/') + 1);
  JsonRecord found = metadata_.get(base + "/.well-known/openid-configuration", now, false);
  if (found.text("issuer") == settings.issuer) return found;
  throw Outage(fmt::format("the provider calls itself {}, not {}",
                           model::quote(found.text("issuer")), model::quote(settings.issuer)));
}

std::string Provider::authorization_url(const Attempt& attempt, Time now) {
  const std::string endpoint = metadata(now).text("authorization_endpoint");
  if (!is_safe_url(endpoint)) throw Outage("the provider has no `https` authorization endpoint");
  const store::Hash challenge = service::hash_of(attempt.verifier);
  return endpoint + (endpoint.find('?') == std::string::npos ? "?" : "&") +
         form_of({{"response_type", "code"},
                  {"client_id", settings.client_id},
                  {"redirect_uri", attempt.redirect_uri},
                  {"scope", fmt::format("{}", fmt::join(settings.scopes, " "))},
                  {"state", attempt.state},
                  {"nonce", attempt.nonce},
                  {"code_challenge",
                   service::to_base64url(std::string(challenge.begin(), challenge.end()))},
                  {"code_challenge_method", "S256"}});
}

JsonRecord Provider::verify(const std::string& id_token, const Attempt& attempt, Time now) {
  const Jwt token(id_token);
  const std::string url = metadata(now).text("jwks_uri");
  std::vector<JsonRecord> keys = keys_.get(url, now, false).records("keys");
  if (!token.has_key_among(keys)) keys = keys_.get(url, now, true).records("keys");
  return token.verify(keys, {settings.issuer, settings.client_id, attempt.nonce, now});
}

Person Provider::redeem(const std::string& code, const Attempt& attempt, Time now) {
  const JsonRecord known = metadata(now);
  const JsonRecord tokens = fetch(token_request(settings, known, code, attempt));
  const JsonRecord claims = verify(tokens.text("id_token"), attempt, now);

  // Many providers keep the ID token thin.
  JsonRecord more;
  const bool lacks = (!settings.groups.empty() && !claims.find(settings.groups_claim)) ||
                     (!settings.create_type.empty() && !claims.find("email"));
  if (lacks && known.find("userinfo_endpoint")) {
    const std::string access = tokens.text("access_token");
    if (std::ranges::any_of(access, [](char c) { return c <= ' ' || c > '~'; }))
      throw Rejection("the access token is malformed");
    more = fetch({.url = known.text("userinfo_endpoint"), .secret = access});
    if (more.text("sub") != claims.text("sub")) throw Rejection("the user info is another's");
  }
  const auto holder_of = [&](std::string_view claim) -> const JsonRecord& {
    return claims.find(claim) ? claims : more;
  };
  const JsonRecord& mail = holder_of("email");
  return {claims.text("sub"), holder_of("name").text("name"),
          mail.flag("email_verified") ? mail.text("email") : "",
          holder_of(settings.groups_claim).texts(settings.groups_claim),
          has_any(claims.texts("amr"), settings.mfa_amr) ||
              has_any(claims.texts("acr"), settings.mfa_acr)};
}

}  // namespace ambit::accounts::sso
