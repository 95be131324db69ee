// Whether a change may be made, and all that it would do. It has no I/O.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "admin/caller.h"
#include "admin/refusal.h"
#include "engine/state.h"
#include "model/change.h"
#include "model/edit.h"

namespace ambit::admin {

// The records that one change may name, unless it is the operator's.
inline constexpr std::size_t kChangeRecords = 10'000;

// What a plan needs from outside the state.
struct Surroundings {
  Time now{};
  // The ref of the principal whose token has this id. Without it, no token exists.
  std::function<std::optional<std::string>(const std::string& id)> token_owner{};
  // Whether the caller's support access to that scope is emergency access.
  std::function<bool(const std::string& scope)> is_emergency{};
};

struct Plan {
  std::shared_ptr<const engine::State> after;
  // Ordered by kind and key, and only of records that differ. Tokens are left to the node: it adds
  // those asked for, and removes those named and those of entities that are deleted or whose type
  // is no longer a principal.
  std::vector<model::Edit> edits;
  // The keys given to the roles that had none, in their order.
  std::vector<std::string> generated_roles;
  // The refs of the new people whose first link the caller gets.
  std::vector<std::string> newcomers;
  std::vector<Diagnostic> warnings;
};

// Throws Refusal. It leaves `if_revision` and `dry_run` to the node.
Plan plan(const engine::State& before, model::Change change, const Caller& caller,
          const Surroundings& surroundings);

// Each throws Refusal: unless the caller may end that principal's credentials, and unless they may
// act as it. `deed` is for the audit log.
void require_revocation(const engine::State& state, const std::string& principal,
                        const Caller& caller, Time now, std::string deed);
void require_credentials(const engine::State& state, const std::string& principal,
                         const Caller& caller, Time now, std::string deed);

// The `scopes` of an edit to a record that stands at this entity.
std::vector<std::string> audit_scopes(const engine::State& state, engine::EntityId id);

}  // namespace ambit::admin
