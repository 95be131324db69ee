#include "admin/rights/appointing.h"

#include <algorithm>

#include "admin/rights/support.h"
#include "engine/change/stored.h"
#include "engine/change/ties.h"

namespace ambit::admin {
namespace {

bool is_appointed_itself(const Hearing& hearing, EntityId id) {
  return std::ranges::any_of(hearing.change.put.grants, [&](const auto& put) {
    return hearing.state().find(put.record.to.value) == id && is_appointment(hearing, put.record);
  });
}

}  // namespace

bool appoints_in(const Hearing& hearing, EntityId scope) {
  const model::Type& type = hearing.state().type_of(scope);
  if (type.admin_role.empty()) return false;
  const std::string ref = hearing.state().ref(scope).to_string();
  if (hearing.created.contains(ref)) return type.sealed;
  const std::optional<SupportAccess> support = support_at(hearing.standing(), scope);
  const auto& is_emergency = hearing.surroundings.is_emergency;
  return support && support->scope == scope && is_emergency &&
         hearing.standing().may("administer", engine::kRoot) && is_emergency(ref);
}

bool is_of_appointees(const Hearing& hearing, EntityId group) {
  const engine::State& state = hearing.state();
  const EntityId scope = state.entities[group].parent;
  if (!appoints_in(hearing, scope)) return false;
  const std::vector<engine::Grant> grants =
      engine::grants_to(state, *engine::own_form(state, group));
  return (hearing.is_new(group) || !grants.empty()) &&
         std::ranges::all_of(grants, [&](const engine::Grant& grant) {
           return grant.place == scope && (*state.roles)[state.grants.access(grant).role].key ==
                                              state.type_of(scope).admin_role;
         });
}

bool is_appointment(const Hearing& hearing, const model::GrantRecord& record) {
  const engine::State& state = hearing.state();
  const EntityId target = state.find(record.at.value);
  const EntityId grantee = state.find(record.to.value);
  if (target == engine::kNoEntity || grantee == engine::kNoEntity || record.holding ||
      record.role.value != state.type_of(target).admin_role ||
      state.entities[grantee].parent != target || grantee == hearing.standing().subject().id() ||
      state.entities[grantee].is(engine::Entity::kAutomatic) || !appoints_in(hearing, target))
    return false;
  // In a scope that has a past, it must neither cut a grant short nor promote a whole group.
  return hearing.is_new(target) ||
         (!record.until && (hearing.is_new(grantee) || state.type_of(grantee).principal));
}

bool is_appointee(const Hearing& hearing, EntityId id) {
  const engine::State& state = hearing.state();
  const EntityId scope = state.entities[id].parent;
  if (!appoints_in(hearing, scope)) return false;
  if (hearing.is_new(scope) || is_appointed_itself(hearing, id)) return true;
  const auto* drafted = hearing.draft.find<model::EntityRecord>(state.ref(id).to_string());
  return drafted && std::ranges::any_of(drafted->record.groups, [&](const model::Text& ref) {
           const EntityId group = state.find(ref.value);
           return group != engine::kNoEntity && is_of_appointees(hearing, group) &&
                  (!hearing.is_new(group) || is_appointed_itself(hearing, group));
         });
}

bool is_replaced(const Hearing& hearing, const model::GrantRecord& removed) {
  const engine::State& state = hearing.state();
  const EntityId target = state.find(removed.at.value);
  const model::RoleId role = state.roles->find(removed.role.value);
  if (target == engine::kNoEntity || hearing.is_new(target) || !appoints_in(hearing, target) ||
      role == model::kNoRole || !(*state.roles)[role].max_holders)
    return false;
  const auto is_alike = [&](const model::GrantRecord& record) {
    return record.at.value == removed.at.value && record.role.value == removed.role.value;
  };
  return std::ranges::count_if(hearing.change.remove.grants, is_alike) <=
         std::ranges::count_if(hearing.change.put.grants, [&](const auto& put) {
           return is_alike(put.record) && is_appointment(hearing, put.record) &&
                  !engine::find_grant(state, put.record);
         });
}

}  // namespace ambit::admin
