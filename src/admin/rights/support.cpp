#include "admin/rights/support.h"

#include "engine/decide/grant_step.h"

namespace ambit::admin {

bool is_support(const engine::State& state, const engine::Grant& grant) {
  const std::string& role = state.type_of(grant.place).support_role;
  return !role.empty() && (*state.roles)[state.grants.access(grant).role].key == role;
}

std::optional<SupportAccess> support_at(const Standing& standing, EntityId id) {
  const engine::State& state = standing.state();
  std::optional<SupportAccess> found;
  engine::any_grant(state, standing.subject(), engine::Resource::of(state, id, nullptr),
                    [&](const engine::Grant& grant, const engine::Route&) {
                      if (is_support(state, grant) && standing.is_live(grant))
                        found = {grant.place, state.grants.until(grant).value_or(Time::max())};
                      return found.has_value();
                    });
  return found;
}

}  // namespace ambit::admin
