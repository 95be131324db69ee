// Checks that a stored grant and one in `on_create` share.
#pragma once

#include <vector>

#include "model/roles.h"

namespace ambit::engine {

// The roles in a grant's `with` or `without`, sorted. Each must be an option of its role.
std::vector<model::RoleId> resolve_options(const model::Roles& roles, model::RoleId role,
                                           const std::vector<model::Text>& keys,
                                           model::Diagnostics& diagnostics);

// Reports a role whose `at` does not list the type.
void check_grantable(const model::Schema& schema, const model::Role& role, model::TypeId type,
                     model::Position at, model::Diagnostics& diagnostics);

}  // namespace ambit::engine
