#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ambit/request.h"
#include "engine/state.h"

namespace ambit::engine {

// A question that names something unknown is denied, but more often it is misspelt. Each function
// says what is unknown, if anything. The help names stored entities, so it is for the operator.
struct Hint {
  std::string message;
  std::string help;
};

std::optional<Hint> hint_on_type(const State& state, std::string_view type);
// On a type whose instances are mostly not stored, and so not listed.
std::optional<Hint> hint_on_listing(const State& state, std::string_view type);
// On the type too.
std::optional<Hint> hint_on_action(const State& state, std::string_view type,
                                   std::string_view action);
std::optional<Hint> hint_on_entity(const State& state, Ref ref);
// Nothing for a type that the model lacks: that is how one asks about the public.
std::optional<Hint> hint_on_subject(const State& state, Ref subject);
// On the resource's type, the action, and the resource or its parent.
std::optional<Hint> hint_on_resource(const State& state, Ref resource, std::string_view action,
                                     const Properties* properties);

}  // namespace ambit::engine
