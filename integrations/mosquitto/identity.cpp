#include "identity.h"

#include "admin/people.h"
#include "engine/state.h"
#include "model/text.h"
#include "service/tokens.h"

namespace ambit::broker {

Username::Username(std::string_view text) noexcept : ref(text.substr(0, text.find('\t'))) {
  if (ref.size() < text.size()) token_id = text.substr(ref.size() + 1);
}

std::string Username::of(const service::TokenInfo& token) {
  return token.principal + '\t' + token.id;
}

std::optional<Identity> identify(const service::Version& version, const Username& username,
                                 Time now) {
  if (!version.is_active_principal(username.ref)) return std::nullopt;
  const engine::State& state = version.snapshot.state();
  const engine::EntityId principal = state.find(username.ref);
  Identity who{.principal = principal, .is_staff = admin::is_staff(state, principal)};
  if (username.token_id.empty()) return who;
  const service::Token* token = version.tokens->find(username.token_id);
  if (!token || token->principal != username.ref || token->has_expired(now)) return std::nullopt;
  who.has_token = true;
  who.mfa = token->mfa;
  who.until = token->expires.value_or(Time::max());
  return who;
}

const service::TokenInfo* authenticate(const service::Version& version, std::string_view login,
                                       std::string_view password, Time now) {
  const service::TokenInfo* token = version.find_bearer(password);
  if (!token || token->has_expired(now) || token->session) return nullptr;
  if (login == token->principal) return token;
  const engine::State& state = version.snapshot.state();
  const std::string* email = admin::email_of(state, state.find(token->principal));
  return email && !model::find_invalid_utf8(login) &&
                 model::fold_case(*email) == model::fold_case(login)
             ? token
             : nullptr;
}

std::optional<Ref> owner_of(const service::Version& version, std::string_view name) {
  if (const std::size_t at = name.find('@'); at < name.find(':')) name.remove_prefix(at + 1);
  const Ref ref(name);
  const model::Schema& schema = *version.snapshot.state().schema;
  const model::TypeId type = schema.find(ref.type);
  if (ref.id.empty() || type == model::kNoType || !schema[type].principal) return std::nullopt;
  return ref;
}

}  // namespace ambit::broker
