// The caller, and bearer tokens.

#include <fmt/format.h>

#include "ambit/limits.h"
#include "http/change_reply.h"
#include "http/reading.h"
#include "http/routes/routes.h"
#include "http/writing.h"
#include "model/json_writer.h"
#include "model/text.h"

namespace ambit::http {
namespace {

Response get_caller(const Call& call) {
  const Query none(call.request.query, {});
  return {.body = model::JsonObject()
                      .add("principal", call.caller->ref)
                      .add("mfa", call.caller->mfa)
                      .text()};
}

Response list_tokens(const Call& call) {
  const Reading reading(call, {"principal", "limit", "cursor"});
  const std::string_view principal = reading.query().find("principal").value_or(call.caller->ref);
  if (principal != call.caller->ref) reading.caller().require("manage_credentials", principal);
  std::vector<admin::Shown::Record> all;
  for (const service::TokenInfo& token : call.version->tokens_of(principal))
    all.emplace_back(admin::Shown::Record{token.id, token_json(token)});
  return reading.reply(admin::Shown::page_of(std::move(all), reading.page()));
}

Response create_token(const Call& call) {
  const Query query(call.request.query, {"dry_run", "if_revision"});
  const JsonObject body = read_record(call);
  const Field field{"", "principal"};
  for (const auto member : body) {
    if (member.key == field.key) continue;
    throw Refusal(
        Status::kBadRequest, "invalid_field",
        fmt::format("A token has no key {}; give only `principal`.", model::quote(member.key)));
  }
  const std::string_view principal =
      as_text(require_member(body, field), field, limits::kTextBytes);
  return Draft(call, query).put("tokens", list_of(model::json_string(principal))).make();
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
      {"GET", "/v1/me", Access::kPrincipal, Body::kNone, get_caller},
      {"GET", "/v1/tokens", Access::kPrincipal, Body::kNone, list_tokens},
      {"POST", "/v1/tokens", Access::kPrincipal, Body::kJson, create_token, Lane::kWrites},
      {"DELETE", "/v1/tokens/{id}", Access::kPrincipal, Body::kNone, delete_token, Lane::kWrites},
  };
}

}  // namespace ambit::http
