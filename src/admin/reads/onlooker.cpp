#include "admin/reads/onlooker.h"

#include <algorithm>
#include <array>

#include "admin/refusal.h"
#include "engine/decide/grant_step.h"

namespace ambit::admin {
namespace {

using engine::Grant;
using Kind = engine::Who::Kind;

// Whoever has one of these at a scope meets its roles by name.
constexpr std::array kActionsOnRoles = {"manage_roles", "manage_rules", "grant", "list_members",
                                        "read_audit"};

// To `anyone` or `type:*`. These match people all over the platform, whatever their tenant.
bool is_general(const Grant& grant) {
  const Kind kind = grant.who.kind();
  return kind == Kind::kAnyone || kind == Kind::kPrincipalType || kind == Kind::kGroupType;
}

}  // namespace

void forbid() { throw Refusal::forbidden({}); }

Onlooker::Onlooker(const Snapshot& snapshot, const Caller& caller, Time now)
    : snapshot_(snapshot),
      ref_(caller.ref),
      context_(caller.context()),
      given_{.context = &context_, .time = now},
      standing_(snapshot.state(), caller, now) {}

bool Onlooker::may(std::string_view action, EntityId id) const {
  return id != engine::kNoEntity && standing_.may(action, id);
}

Value::List Onlooker::actions_on(EntityId id) const {
  const model::Type& type = state().type_of(id);
  Value::List actions;
  for (model::ActionId action = 0; action < type.action_count; ++action) {
    if (may(type.action_name(action), id)) actions.emplace_back(type.action_name(action));
  }
  return actions;
}

Value::List Onlooker::hold_on(EntityId id) const {
  Value::List actions = id == engine::kNoEntity ? Value::List() : actions_on(id);
  std::erase(actions, Value("create"));
  return actions;
}

EntityId Onlooker::require(std::string_view action, Ref ref) const {
  const EntityId id = state().find(ref);
  if (!may(action, id)) forbid();
  return id;
}

std::vector<EntityId> Onlooker::scopes_with(std::string_view action) const {
  std::vector<EntityId> scopes;
  for (const model::Type& type : state().schema->types()) {
    if (!type.scope) continue;
    for (const std::string& id : snapshot_.list({ref_, action, type.name, given_}).ids)
      scopes.push_back(state().entities.find(type.id, id));
  }
  std::ranges::sort(scopes);
  return scopes;
}

std::vector<Grant> Onlooker::own_grants() const {
  std::vector<Grant> grants;
  engine::for_each_grant_of(state(), standing_.subject(), [&](const Grant& grant) {
    if (is_own(grant)) grants.push_back(grant);
  });
  return grants;
}

bool Onlooker::is_own(const Grant& grant) const {
  return standing_.subject().matches(grant.who) &&
         (!is_general(grant) || grant.place == engine::kRoot || may("read", grant.place));
}

bool Onlooker::sees(const Grant& grant) const {
  return may("list_members", grant.place) || may("grant", grant.place) || is_own(grant);
}

bool Onlooker::sees(const model::Role& role) const {
  if (role.owner.empty()) return true;
  const EntityId owner = state().find(role.owner);
  if (owner == engine::kNoEntity) return false;
  // To read a sealed scope's own record is not to look inside it.
  if (!state().type_of(owner).sealed && may("read", owner)) return true;
  if (std::ranges::any_of(kActionsOnRoles, [&](const char* action) { return may(action, owner); }))
    return true;
  return std::ranges::any_of(own_grants(), [&](const Grant& grant) {
    return standing_.is_live(grant) && state().entities.is_at_or_beneath(grant.place, owner);
  });
}

}  // namespace ambit::admin
