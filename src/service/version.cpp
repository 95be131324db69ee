#include "engine/state.h"
#include "service/node.h"
#include "service/tokens.h"

namespace ambit::service {

const TokenInfo* Version::find_bearer(std::string_view token) const {
  const Token* found = tokens ? tokens->find_by_text(token) : nullptr;
  return found && is_active_principal(found->principal) ? found : nullptr;
}

bool Version::is_active_principal(Ref ref) const noexcept {
  const engine::State& state = snapshot.state();
  const engine::Entity* entity = state.entities.at(state.find(ref)).entity;
  return entity && entity->is(engine::Entity::kPrincipal) &&
         !entity->is(engine::Entity::kSuspended);
}

std::vector<TokenInfo> Version::tokens_of(std::string_view principal) const {
  std::vector<TokenInfo> infos;
  if (!tokens) return infos;
  for (const TokenInfo* token : tokens->of_principal(principal)) infos.push_back(*token);
  return infos;
}

std::optional<TokenInfo> Version::find_token(std::string_view id) const {
  const TokenInfo* found = tokens ? tokens->find(id) : nullptr;
  return found ? std::optional(*found) : std::nullopt;
}

}  // namespace ambit::service
