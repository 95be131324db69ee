#include "engine/construct/grant_parts.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::engine {

using model::quote;

std::vector<model::RoleId> resolve_options(const model::Roles& roles, model::RoleId role,
                                           const std::vector<model::Text>& keys,
                                           model::Diagnostics& diagnostics) {
  const std::vector<model::RoleId>& options = roles[role].options;
  std::vector<model::RoleId> switched;
  for (const model::Text& key : keys) {
    if (const auto found = std::ranges::find(options, roles.find(key.value));
        found != options.end()) {
      switched.push_back(*found);
      continue;
    }
    model::Suggestion suggestion(key.value);
    for (const model::RoleId option : options) suggestion.consider(roles[option].key);
    diagnostics.undefined(
        key,
        fmt::format("{} is not an option of role {}", quote(key.value), quote(roles[role].key)),
        suggestion.help_or_list("add it to the role's `options`"));
  }
  std::ranges::sort(switched);
  switched.erase(std::ranges::unique(switched).begin(), switched.end());
  return switched;
}

void check_grantable(const model::Schema& schema, const model::Role& role, model::TypeId type,
                     model::Position at, model::Diagnostics& diagnostics) {
  if (role.at[type]) return;
  diagnostics.error(
      at,
      fmt::format("role {} cannot be granted at a {}", quote(role.key), quote(schema[type].name)),
      fmt::format("set the grant's `at` to a {}, or add this type to the role's `at`",
                  schema.describe(role.at)));
}

}  // namespace ambit::engine
