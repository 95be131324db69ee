#include "admin/rights/entrustment.h"
#include "admin/steps/steps.h"
#include "model/text.h"

namespace ambit::admin {

using model::quote;

void judge_tokens(Hearing& hearing) {
  for (const model::Text& id : hearing.change.remove.tokens) {
    hearing.turn_to("revoke token " + quote(id.value), id.at);
    const auto& owner_of = hearing.surroundings.token_owner;
    const std::optional<std::string> owner = owner_of ? owner_of(id.value) : std::nullopt;
    if (!owner && hearing.caller.is_operator)
      hearing.invalid(id.at, "there is no token " + quote(id.value), "check its id");
    if (!owner) hearing.forbid("a token that exists", engine::kNoEntity);
    // Anyone may end a token of their own.
    if (*owner != hearing.caller.ref) require_revocation(hearing, hearing.stored({*owner, id.at}));
  }
  if (hearing.caller.is_operator) return;
  for (const model::Text& principal : hearing.change.put.tokens) {
    hearing.turn_to("issue a token for " + quote(principal.value), principal.at);
    // Whoever creates a principal gets its first key.
    if (!hearing.created.contains(principal.value))
      require_credentials(hearing, hearing.stored(principal));
  }
}

}  // namespace ambit::admin
