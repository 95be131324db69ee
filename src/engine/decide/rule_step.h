// Step 5 of the decision: every scope above the resource that rules its type must allow.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>

#include "ambit/decision.h"
#include "engine/decide/question.h"

namespace ambit::engine {

// Of the rules that match, the greatest wins.
struct Precedence {
  std::uint8_t rank = 0;
  bool names_resource = false;
  bool denies = false;

  auto operator<=>(const Precedence&) const = default;
};

using RuleVisitor = FunctionRef<void(const Topic&, const Rule&, Precedence)>;

inline bool governs(const State& state, EntityId scope, TypeId type) noexcept {
  return state.entities[scope].is(Entity::kRuled) &&
         std::ranges::binary_search(state.entities.extras(scope).ruled, type);
}

// Visits the scope's rules that match the question. One may come twice.
void for_each_rule(const Question& question, EntityId scope, RuleVisitor visit);

// kGranted, kRuleDenied or kNoRule.
Reason judge_scope(const Question& question, EntityId scope) noexcept;
Reason judge_rules(const Question& question) noexcept;

}  // namespace ambit::engine
