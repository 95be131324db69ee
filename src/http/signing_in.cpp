#include "http/signing_in.h"

#include <fmt/format.h>

#include <algorithm>

#include "http/browser.h"
#include "http/proxies.h"
#include "http/target.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::http {
namespace {

JsonObject body_without_query(const Call& call) {
  const Query none(call.request.query, {});
  return read_json_body(call.request.body);
}

}  // namespace

Form::Form(const Call& call, std::initializer_list<std::string_view> keys)
    : body_(body_without_query(call)) {
  for (const auto member : body_) {
    if (std::ranges::count(keys, member.key) > 0) continue;
    throw Refusal(Status::kBadRequest, "invalid_field",
                  fmt::format("The body has no key {}; {}", model::quote(member.key),
                              model::Suggestion(member.key).among(keys).help_or_list("remove it")));
  }
}

std::optional<std::string> Form::find_text(std::string_view key, std::size_t most_bytes) const {
  return find(key) ? std::optional(text(key, most_bytes)) : std::nullopt;
}

std::string Form::text(std::string_view key, std::size_t most_bytes) const {
  const Field field{"", key};
  return std::string(as_text(require_member(body_, field), field, most_bytes));
}

bool Form::flag(std::string_view key) const {
  const std::optional<Json> value = find(key);
  return value && as_bool(*value, {"", key});
}

std::chrono::hours Form::hours() const {
  constexpr std::size_t kSurelyTooMany = 1'000'000;
  const Field field{"", "hours"};
  return std::chrono::hours(
      std::min(as_count(require_member(body_, field), field), kSurelyTooMany));
}

accounts::Client client_of(const Call& call) {
  Proxies::Origin origin = call.proxies->origin_of(call.request);
  return {std::move(origin.address), std::move(origin.network),
          std::string(call.request.header("User-Agent").value_or("")),
          std::string(find_cookie(call.request, Cookie::kSession, call.public_url).value_or(""))};
}

void add_standing(model::JsonObject& object, const service::TokenInfo& credential) {
  object.add("principal", credential.principal).add("mfa", credential.mfa);
  if (credential.session && credential.session->next != service::Step::kDone)
    object.add("next", service::step_name(credential.session->next));
}

Response reply_signed_in(const Call& call, const accounts::SignedIn& signed_in, bool in_cookie,
                         model::JsonObject object) {
  const Time expires = signed_in.session.expires.value();
  add_standing(object, signed_in.session);
  object.add("expires", format_time(expires));
  if (!in_cookie) return {.body = object.add("token", signed_in.token).text()};
  const auto life = std::chrono::ceil<std::chrono::seconds>(expires - now());
  return {.body = object.text(),
          .headers = {set_cookie(Cookie::kSession, signed_in.token, life, call.public_url)}};
}

}  // namespace ambit::http
