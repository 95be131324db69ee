#include "service/token_edits.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "admin/people.h"
#include "model/text.h"
#include "service/suspensions.h"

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

// The keys beneath a suspended scope only rest, so that resuming it takes no new keys for a fleet.
std::vector<const Token*> ended_by(const Suspensions& suspensions, const Tokens& tokens,
                                   const engine::State& after) {
  std::vector<const Token*> ended;
  for (const std::string& principal : suspensions.principals)
    std::ranges::copy(tokens.of_principal(principal), std::back_inserter(ended));
  for (const model::Type& type : after.schema->types()) {
    if (!suspensions.concern_people || !admin::is_person(type)) continue;
    for (const Token* token : tokens.of_type(type.name)) {
      if (token->session && is_suspended(after, token->principal)) ended.push_back(token);
    }
  }
  return ended;
}

[[noreturn]] void refuse(const model::TokenRequest& request, const std::string& fault) {
  throw Refusal(Refusal::Kind::kInvalid, "invalid_request",
                fmt::format("The token for {} {}.", model::quote(request.principal.value), fault),
                {});
}

std::optional<Time> expiry_of(const model::TokenRequest& request, const engine::State& state,
                              const admin::Caller& caller, Time now) {
  const std::string& principal = request.principal.value;
  std::optional<Time> usual;
  Time latest = Time::max();
  if (!caller.is_operator && admin::is_person(state, state.find(principal))) {
    usual = now + kUsualTokenLife;
    latest = now + kLongestTokenLife;
  }
  // A token must not renew itself for ever.
  if (principal == caller.ref && caller.expires) {
    latest = std::min(latest, *caller.expires);
    usual = std::min(usual.value_or(latest), latest);
  }
  if (!request.expires) return usual;
  if (*request.expires <= now) refuse(request, "has an `expires` in the past");
  if (*request.expires > latest)
    refuse(request, "must have an `expires` no later than " + format_time(latest));
  return request.expires;
}

void check_room(const Tokens& tokens, const engine::State& state, const std::string& principal) {
  const engine::EntityId id = state.find(principal);
  if (id == engine::kNoEntity || !state.type_of(id).principal) {
    throw Refusal(Refusal::Kind::kInvalid, "invalid_request",
                  fmt::format("{} is no principal after this change, so it can have no token.",
                              model::quote(principal)),
                  {});
  }
  const auto count = std::ranges::count_if(tokens.of_principal(principal),
                                           [](const Token* token) { return !token->session; });
  if (std::cmp_less(count, kTokensPerPrincipal)) return;
  throw Refusal(Refusal::Kind::kConflict, "too_many_tokens",
                fmt::format("{} has {} tokens, the limit. Revoke some first.",
                            model::quote(principal), kTokensPerPrincipal),
                {.attempt = fmt::format("a token for {}, past the limit", model::quote(principal)),
                 .scopes = admin::audit_scopes(state, id)});
}

}  // namespace

TokenRequests::TokenRequests(const model::Change& change) : wanted(change.put.tokens) {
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
  const Suspensions suspensions(before.snapshot.state(), *plan.after, plan.edits);
  for (const Token* token : ended_by(suspensions, *before.tokens, *plan.after))
    remove(*token, true);
  if (edits.empty() && requests.wanted.empty()) return {{}, {}, before.tokens};

  const auto after = std::make_shared<Tokens>(*before.tokens);
  TokenChanges changes{{}, {}, after};
  for (const auto& removed : edits) after->remove(removed.first);
  for (const model::TokenRequest& request : requests.wanted) {
    const std::string& principal = request.principal.value;
    check_room(*after, *plan.after, principal);
    if (request.name.size() > kTokenNameBytes)
      refuse(request, fmt::format("has a `name` of more than {} bytes", kTokenNameBytes));
    NewToken made = make_token({.principal = principal,
                                .created = now,
                                .mfa = caller.mfa || caller.is_operator,
                                .name = request.name,
                                .expires = expiry_of(request, *plan.after, caller, now)},
                               *after);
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
