#include "model/evaluation.h"

#include <algorithm>
#include <cmath>
#include <compare>

namespace ambit::model {
namespace {

using Op = Expression::Op;

Truth truth_of(bool flag) { return flag ? Truth::kTrue : Truth::kFalse; }

Truth negate(Truth truth) {
  return truth == Truth::kUnknown ? truth : truth_of(truth == Truth::kFalse);
}

std::size_t length(Spelling text) {
  return text.type.empty() ? text.rest.size() : text.type.size() + 1 + text.rest.size();
}

unsigned char byte_at(Spelling text, std::size_t i) {
  if (i < text.type.size()) return static_cast<unsigned char>(text.type[i]);
  if (text.type.empty()) return static_cast<unsigned char>(text.rest[i]);
  if (i == text.type.size()) return ':';
  return static_cast<unsigned char>(text.rest[i - text.type.size() - 1]);
}

std::strong_ordering compare(Spelling a, Spelling b) {
  if (a.type == b.type) return a.rest <=> b.rest;
  const std::size_t shared = std::min(length(a), length(b));
  for (std::size_t i = 0; i < shared; ++i) {
    if (byte_at(a, i) != byte_at(b, i)) return byte_at(a, i) <=> byte_at(b, i);
  }
  return length(a) <=> length(b);
}

const Value* value_in(const Operand& operand) {
  const auto* value = std::get_if<const Value*>(&operand);
  return value ? *value : nullptr;
}

bool equal(const Operand& a, const Operand& b) {
  if (a.index() != b.index()) return false;
  if (const auto* flag = std::get_if<bool>(&a)) return *flag == *std::get_if<bool>(&b);
  if (const auto* text = std::get_if<Spelling>(&a)) {
    return std::is_eq(compare(*text, *std::get_if<Spelling>(&b)));
  }
  return value_in(a) && *value_in(a) == *value_in(b);
}

std::partial_ordering order(const Operand& a, const Operand& b) {
  const auto* text_a = std::get_if<Spelling>(&a);
  const auto* text_b = std::get_if<Spelling>(&b);
  if (text_a && text_b) return compare(*text_a, *text_b);
  const Value::Number* number_a = value_in(a) ? value_in(a)->if_number() : nullptr;
  const Value::Number* number_b = value_in(b) ? value_in(b)->if_number() : nullptr;
  return number_a && number_b ? *number_a <=> *number_b : std::partial_ordering::unordered;
}

Truth contains(const Operand& container, const Operand& wanted) {
  const Value::List* list = value_in(container) ? value_in(container)->if_list() : nullptr;
  if (!list) return Truth::kUnknown;
  return truth_of(std::ranges::any_of(
      *list, [&](const Value& item) { return equal(wanted, operand_of(&item)); }));
}

Operand operand(const Expression& expression, const Bindings& bindings) {
  if (expression.op == Op::kLiteral) return operand_of(&expression.literal);
  if (expression.op == Op::kName) return bindings.look_up(expression.name);
  const Truth truth = evaluate(expression, bindings);
  return truth == Truth::kUnknown ? Operand() : Operand(truth == Truth::kTrue);
}

// `decisive` settles it at once: false for `&&`, true for `||`.
Truth combine(const std::vector<Expression>& operands, Truth decisive, const Bindings& bindings) {
  Truth result = negate(decisive);
  for (const Expression& part : operands) {
    const Truth truth = evaluate(part, bindings);
    if (truth == decisive) return decisive;
    if (truth == Truth::kUnknown) result = truth;
  }
  return result;
}

}  // namespace

Operand operand_of(const Value* value) noexcept {
  if (!value || value->is_null()) return {};
  if (const bool* flag = value->if_bool()) return *flag;
  if (const std::string* text = value->if_string()) return Spelling{{}, *text};
  // JSON cannot carry NaN, but a C++ caller can, and `x != 1` must not hold for it.
  if (value->if_number() && std::isnan(*value->if_number())) return {};
  return value;
}

Truth relate(Op op, const Operand& a, const Operand& b) noexcept {
  if (a.index() == 0 || b.index() == 0) return Truth::kUnknown;
  if (op == Op::kEqual) return truth_of(equal(a, b));
  if (op == Op::kNotEqual) return truth_of(!equal(a, b));
  if (op == Op::kIn) return contains(b, a);
  const std::partial_ordering ordering = order(a, b);
  if (ordering == std::partial_ordering::unordered) return Truth::kUnknown;
  if (std::is_eq(ordering)) return truth_of(op == Op::kLessOrEqual || op == Op::kGreaterOrEqual);
  return truth_of(std::is_lt(ordering) == (op == Op::kLess || op == Op::kLessOrEqual));
}

Truth evaluate(const Expression& expression, const Bindings& bindings) noexcept {
  const std::vector<Expression>& operands = expression.operands;
  switch (expression.op) {
    case Op::kLiteral:
    case Op::kName: {
      const Operand value = operand(expression, bindings);
      const bool* flag = std::get_if<bool>(&value);
      return flag ? truth_of(*flag) : Truth::kUnknown;
    }
    case Op::kHas:
      return truth_of(bindings.look_up(expression.name).index() != 0);
    case Op::kNot:
      return negate(evaluate(operands[0], bindings));
    case Op::kAnd:
      return combine(operands, Truth::kFalse, bindings);
    case Op::kOr:
      return combine(operands, Truth::kTrue, bindings);
    default:
      return relate(expression.op, operand(operands[0], bindings), operand(operands[1], bindings));
  }
}

}  // namespace ambit::model
