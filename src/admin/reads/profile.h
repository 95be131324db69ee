// What a principal may always see of itself, for a host's switcher and menus.
#pragma once

#include <string>

#include "admin/reads/records.h"
#include "model/json_writer.h"

namespace ambit::admin {

// Each keeps all if it is empty.
struct ScopeQuery {
  // One that the caller may do to the scope.
  std::string_view action{};
  std::string_view matching{};
};

// Adds the caller's name, email, home dashboard, groups and live grants.
void add_profile(const Onlooker& caller, std::size_t most_memberships, model::JsonObject& object);

// The scopes where the caller has an action or a live grant, without the platform.
Shown show_own_scopes(const Onlooker& caller, const ScopeQuery& query, const Page& page);
// One of those, or the platform. It forbids any other.
std::string show_own_scope(const Onlooker& caller, Ref scope);

}  // namespace ambit::admin
