// Bearer tokens, and the first links of new people.

#include "admin/people.h"
#include "admin/rights/appointing.h"
#include "admin/rights/entrustment.h"
#include "admin/rights/places.h"
#include "admin/rights/support.h"
#include "admin/steps/steps.h"
#include "engine/decide/grant_step.h"
#include "model/text.h"

namespace ambit::admin {

using model::quote;

namespace {

// Whoever creates a principal gets its first link or key, but not by support access or through a
// seal: they would have a way in of their own.
bool gets_first_credential(const Hearing& hearing, EntityId id) {
  const engine::State& state = hearing.state();
  if (support_at(hearing.standing(), id)) return false;
  if (is_appointee(hearing, id) || !is_seal_between(state, id, engine::kRoot)) return true;
  const engine::Resource resource = engine::Resource::of(state, id, nullptr);
  const engine::Question question = hearing.standing().question("create", resource);
  return engine::any_grant(state, hearing.standing().subject(), resource,
                           [&](const engine::Grant& grant, const engine::Route& route) {
                             return !route.sealed &&
                                    engine::weigh(question, grant, route) == engine::kNoObstacle;
                           });
}

}  // namespace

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
  for (const model::TokenRequest& request : hearing.change.put.tokens) {
    const model::Text& principal = request.principal;
    hearing.turn_to("issue a token for " + quote(principal.value), principal.at);
    const EntityId id = hearing.stored(principal);
    if (!hearing.created.contains(principal.value)) {
      require_credentials(hearing, id);
    } else if (!gets_first_credential(hearing, id)) {
      hearing.forbid("more than support access, or a right through the seal", id);
    }
  }
}

std::vector<std::string> find_newcomers(const Hearing& hearing) {
  const engine::State& state = hearing.state();
  std::vector<std::string> refs;
  for (const std::string& ref : hearing.created) {
    const EntityId id = state.find(ref);
    if (is_person(state, id) && (gets_first_credential(hearing, id) || is_appointee(hearing, id)))
      refs.push_back(ref);
  }
  return refs;
}

}  // namespace ambit::admin
