// Conditions as trees. The evaluator judges the tree and the engine parses its text, so the
// comparison covers the engine's parser too.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ambit/value.h"

namespace ambit::naive {

class Random;

enum class Operator : std::uint8_t {
  kLiteral,
  kName,
  kHas,
  kNot,
  kAnd,
  kOr,
  kEqual,
  kNotEqual,
  kLess,
  kLessOrEqual,
  kGreater,
  kGreaterOrEqual,
  kIn,
};

// `holder.field`, where the holder is `subject`, `resource`, `action` or `context`.
struct Name {
  std::string holder{};
  std::string field{};
};

struct Condition {
  Operator op = Operator::kLiteral;
  Value literal{};                    // Of kLiteral
  Name name{};                        // Of kName and kHas
  std::vector<Condition> operands{};  // One for kNot, two for the rest
};

// With only the parentheses that the grammar needs.
std::string minimal_text(const Condition& condition);
// The same meaning, with further parentheses at random.
std::string redundant_text(const Condition& condition, Random& random);

}  // namespace ambit::naive
