// Support access: a grant of a scope's `support_role` at that scope.
#pragma once

#include <optional>
#include <string_view>

#include "admin/rights/standing.h"

namespace ambit::admin {

bool is_support(const engine::State& state, const engine::Grant& grant);

// Support access does not count for these.
inline bool is_withheld_from_support(std::string_view action) {
  return action == "invite_support" || action == "manage_credentials";
}

struct SupportAccess {
  EntityId scope = engine::kNoEntity;
  // Time::max() if the operator gave it no end.
  Time until{};
};

// The caller's, at or above the entity. Of several, the nearest.
std::optional<SupportAccess> support_at(const Standing& standing, EntityId id);

}  // namespace ambit::admin
