#include "service/token_edits.h"

#include <fmt/format.h>

#include <map>

#include "model/text.h"

namespace ambit::service {
namespace {

using admin::Refusal;
using model::RecordKind;

std::vector<std::string> scopes_of(const engine::State& state, const std::string& principal) {
  const engine::EntityId id = state.find(principal);
  return id == engine::kNoEntity ? std::vector<std::string>() : admin::audit_scopes(state, id);
}

bool is_principal(const engine::State& state, std::string_view type) {
  const model::TypeId id = state.schema->find(type);
  return id != model::kNoType && (*state.schema)[id].principal;
}

std::vector<const Token*> orphans_of(const model::Edit& edit, const Tokens& tokens,
                                     const engine::State& after) {
  if (edit.before.empty()) return {};
  if (edit.kind == RecordKind::kEntity && edit.after.empty()) return tokens.of_principal(edit.key);
  if (edit.kind == RecordKind::kType && !is_principal(after, edit.key))
    return tokens.of_type(edit.key);
  return {};
}

void check_room(const Tokens& tokens, const engine::State& state, const std::string& principal) {
  const engine::EntityId id = state.find(principal);
  if (id == engine::kNoEntity || !state.type_of(id).principal) {
    throw Refusal(Refusal::Kind::kInvalid, "invalid_request",
                  fmt::format("{} is no principal after this change, so it can have no token.",
                              model::quote(principal)),
                  {});
  }
  if (tokens.of_principal(principal).size() < kTokensPerPrincipal) return;
  throw Refusal(Refusal::Kind::kConflict, "too_many_tokens",
                fmt::format("{} has {} tokens, the limit. Revoke some first.",
                            model::quote(principal), kTokensPerPrincipal),
                {.attempt = fmt::format("a token for {}, past the limit", model::quote(principal)),
                 .scopes = admin::audit_scopes(state, id)});
}

}  // namespace

TokenRequests::TokenRequests(const model::Change& change) {
  for (const model::Text& principal : change.put.tokens) principals.push_back(principal.value);
  for (const model::Text& id : change.remove.tokens) revoked_ids.push_back(id.value);
}

TokenChanges plan_tokens(const Version& before, const admin::Plan& plan,
                         const TokenRequests& requests, const admin::Caller& caller, Time now) {
  std::map<std::string, model::Edit> edits;
  const auto remove = [&](const Token& token, bool implied) {
    edits.try_emplace(token.id,
                      model::Edit{RecordKind::kToken, token.id, to_json(token), "",
                                  scopes_of(before.snapshot.state(), token.principal), implied});
  };
  for (const std::string& id : requests.revoked_ids) {
    if (const Token* token = before.tokens->find(id)) remove(*token, false);
  }
  for (const model::Edit& edit : plan.edits) {
    for (const Token* token : orphans_of(edit, *before.tokens, *plan.after)) remove(*token, true);
  }
  if (edits.empty() && requests.principals.empty()) return {{}, {}, before.tokens};

  const auto after = std::make_shared<Tokens>(*before.tokens);
  TokenChanges changes{{}, {}, after};
  for (const auto& removed : edits) after->remove(removed.first);
  for (const std::string& principal : requests.principals) {
    check_room(*after, *plan.after, principal);
    NewToken made;
    do {
      made = make_token(principal, now, caller.mfa || caller.is_operator);
    } while (before.tokens->find(made.token.id) || after->find(made.token.id));
    edits[made.token.id] = {RecordKind::kToken, made.token.id, "", to_json(made.token),
                            scopes_of(*plan.after, principal)};
    changes.issued.push_back({static_cast<const TokenInfo&>(made.token), std::move(made.text)});
    after->put(std::move(made.token));
  }
  changes.edits.reserve(edits.size());
  for (auto& named : edits) changes.edits.push_back(std::move(named.second));
  return changes;
}

}  // namespace ambit::service
