#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>

#include "engine/construct/references.h"

namespace ambit::engine {

// A state under construction, and what the steps that build it share.
struct Site {
  Site(State& built, model::Diagnostics& faults)
      : state(built), diagnostics(faults), references(built, faults) {}

  // Its ref, for a message.
  std::string quoted(EntityId id) const;
  // False only if it surely is not: after an error in the tree, nothing more is said of places.
  bool may_be_at_or_beneath(EntityId id, EntityId above) const;
  bool may_be_siblings(EntityId a, EntityId b) const;

  // A `to` or a `who`, with its `holding`. Nothing after an error.
  std::optional<Who> resolve_who(const model::Text& who, const std::optional<model::Text>& holding,
                                 std::string_view use);
  // Reports a custom role that is used neither at nor beneath its owner.
  void check_usable(model::RoleId role, EntityId place, model::Position at);

  State& state;
  model::Diagnostics& diagnostics;
  References references;
  // Their parent, or that of one above them, could not be settled.
  std::unordered_set<EntityId> misplaced;
};

}  // namespace ambit::engine
