// The decision of docs/model.md. Every query is defined by it.
#pragma once

#include <optional>
#include <span>

#include "ambit/decision.h"
#include "engine/decide/question.h"

namespace ambit::engine {

// Steps 1 and 2 for one action: whether a resource that is not stored is judged at all.
inline bool is_judged_unstored(const model::Type& type, model::ActionId action) noexcept {
  return type.external || action == model::kCreate;
}

// Steps 2 to 6, for a resource that is stored or placed.
Decision decide(const Question& question) noexcept;

// The same for the actions of a bundle, in place of `question.action`. The first denial stands.
Decision decide_each(Question question, std::span<const model::ActionId> actions) noexcept;

Decision check(const State& state, const Request& request, Moment::Clock clock) noexcept;

// Writes one decision for each request. Those that give no time are judged at one moment.
void check_batch(const State& state, std::span<const Request> requests, Moment::Clock clock,
                 std::span<Decision> decisions) noexcept;

}  // namespace ambit::engine
