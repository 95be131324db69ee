#include "naive/condition.h"
#include "naive/json.h"
#include "naive/random.h"

namespace ambit::naive {
namespace {

// How tightly a condition holds together without parentheses, loosest first.
enum class Binding : std::uint8_t { kOr, kAnd, kComparison, kTight };

struct Syntax {
  const char* symbol;
  Binding binding;
};

Syntax syntax_of(Operator op) {
  switch (op) {
    case Operator::kOr:
      return {" || ", Binding::kOr};
    case Operator::kAnd:
      return {" && ", Binding::kAnd};
    case Operator::kEqual:
      return {" == ", Binding::kComparison};
    case Operator::kNotEqual:
      return {" != ", Binding::kComparison};
    case Operator::kLess:
      return {" < ", Binding::kComparison};
    case Operator::kLessOrEqual:
      return {" <= ", Binding::kComparison};
    case Operator::kGreater:
      return {" > ", Binding::kComparison};
    case Operator::kGreaterOrEqual:
      return {" >= ", Binding::kComparison};
    case Operator::kIn:
      return {" in ", Binding::kComparison};
    default:
      return {"", Binding::kTight};
  }
}

// `redundancy` is null for minimal text.
std::string text(const Condition& condition, Binding needed, Random* redundancy);

std::string bare_text(const Condition& condition, Random* redundancy) {
  std::string name = condition.name.holder + "." + condition.name.field;
  if (condition.op == Operator::kLiteral) return to_json(condition.literal);
  if (condition.op == Operator::kName) return name;
  if (condition.op == Operator::kHas) return "has(" + name + ")";
  if (condition.op == Operator::kNot) {
    return "!" + text(condition.operands[0], Binding::kTight, redundancy);
  }
  // `&&` and `||` are associative, whereas comparisons do not chain.
  const auto [symbol, binding] = syntax_of(condition.op);
  const Binding needed = binding == Binding::kComparison ? Binding::kTight : binding;
  const std::string left = text(condition.operands[0], needed, redundancy);
  return left + symbol + text(condition.operands[1], needed, redundancy);
}

std::string text(const Condition& condition, Binding needed, Random* redundancy) {
  std::string result = bare_text(condition, redundancy);
  if (syntax_of(condition.op).binding < needed) result = "(" + result + ")";
  if (redundancy && redundancy->percent(40)) result = "( " + result + " )";
  return result;
}

}  // namespace

std::string minimal_text(const Condition& condition) {
  return text(condition, Binding::kOr, nullptr);
}

std::string redundant_text(const Condition& condition, Random& random) {
  return text(condition, Binding::kOr, &random);
}

}  // namespace ambit::naive
