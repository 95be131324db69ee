#pragma once

#include <span>
#include <vector>

#include "engine/state.h"
#include "model/edit.h"

namespace ambit::service {

// What a change suspends, by name or by a move into what is suspended.
struct Suspensions {
  Suspensions(const engine::State& before, const engine::State& after,
              std::span<const model::Edit> edits);

  // The refs of the principals whose own `active` it switches off.
  std::vector<std::string> principals;
  // Whether it suspends a person or a scope, or something that could have one beneath it.
  bool concern_people = false;
};

// False if it is not stored.
bool is_suspended(const engine::State& state, Ref ref);

}  // namespace ambit::service
