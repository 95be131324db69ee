#include "accounts/sso/jwt.h"

#include <algorithm>

#include "accounts/sso/fetch.h"
#include "accounts/sso/signature.h"
#include "model/text.h"
#include "service/secrets.h"

namespace ambit::accounts::sso {
namespace {

using service::JsonRecord;

void require(bool holds, const std::string& otherwise) {
  if (!holds) throw Rejection("the ID token " + otherwise);
}

std::string decoded(std::string_view part) {
  std::optional<std::string> bytes = service::from_base64url(part);
  require(bytes.has_value(), "is malformed");
  return std::move(*bytes);
}

JsonRecord parsed(std::string_view json) {
  std::optional<JsonRecord> record = JsonRecord::parse(json);
  require(record.has_value(), "is malformed");
  return std::move(*record);
}

void check_times(const JsonRecord& claims, Time now) {
  const std::int64_t seconds = now.time_since_epoch() / std::chrono::seconds(1);
  const std::int64_t leeway = kClockLeeway.count();
  require(claims.number("exp").value_or(0) > seconds - leeway, "has expired");
  require(claims.number("iat").value_or(INT64_MAX) <= seconds + leeway,
          "was not issued in the past");
  require(!claims.find("nbf") || claims.number("nbf").value_or(INT64_MAX) <= seconds + leeway,
          "is not valid yet");
}

}  // namespace

Jwt::Jwt(std::string_view text) {
  require(std::ranges::count(text, '.') == 2, "is malformed");
  const std::size_t first = text.find('.');
  const std::size_t last = text.rfind('.');
  const JsonRecord header = parsed(decoded(text.substr(0, first)));
  algorithm_ = header.text("alg");
  require(algorithm_ == "RS256" || algorithm_ == "PS256" || algorithm_ == "ES256",
          "has the algorithm " + model::quote(algorithm_));
  require(!header.find("crit"), "has critical extensions");
  key_id_ = header.text("kid");
  signed_part_ = text.substr(0, last);
  payload_ = decoded(text.substr(first + 1, last - first - 1));
  signature_ = decoded(text.substr(last + 1));
}

// Some providers' keys have no `alg` and no `use`.
bool Jwt::fits(const JsonRecord& key) const {
  return (key_id_.empty() || key.text("kid") == key_id_) &&
         key.text("kty") == (algorithm_ == "ES256" ? "EC" : "RSA") &&
         (!key.find("alg") || key.text("alg") == algorithm_) &&
         (!key.find("use") || key.text("use") == "sig");
}

bool Jwt::has_key_among(const std::vector<JsonRecord>& keys) const {
  return std::ranges::any_of(keys, [&](const JsonRecord& key) { return fits(key); });
}

JsonRecord Jwt::verify(const std::vector<JsonRecord>& keys, const Expected& expected) const {
  require(std::ranges::any_of(keys,
                              [&](const JsonRecord& key) {
                                return fits(key) &&
                                       is_signed_by(key, algorithm_, signed_part_, signature_);
                              }),
          "is not signed by a key of the provider");
  JsonRecord claims = parsed(payload_);
  require(claims.text("iss") == expected.issuer, "has another issuer");
  const std::vector<std::string> audiences = claims.texts("aud");
  require(std::ranges::count(audiences, expected.audience) > 0, "has another audience");
  require(claims.find("azp") ? claims.text("azp") == expected.audience : audiences.size() == 1,
          "has another audience too, and is not for this one first");
  require(service::same_secret(claims.text("nonce"), expected.nonce), "has another nonce");
  check_times(claims, expected.now);
  require(!model::id_fault(claims.text("sub")), "has no usable subject");
  return claims;
}

}  // namespace ambit::accounts::sso
