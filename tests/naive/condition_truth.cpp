// Conditions in three-valued logic. Null stands for both "missing" and "unknown".
#include <compare>

#include "naive/hearing.h"

namespace ambit::naive {
namespace {

bool is_true(const Value& value) { return value.if_bool() != nullptr && *value.if_bool(); }
bool is_false(const Value& value) { return value.if_bool() != nullptr && !*value.if_bool(); }

// Value's own `==` belongs to the engine.
bool equal(const Value& a, const Value& b) {
  if (a.if_bool() && b.if_bool()) return *a.if_bool() == *b.if_bool();
  if (a.if_number() && b.if_number()) return *a.if_number() == *b.if_number();
  if (a.if_string() && b.if_string()) return *a.if_string() == *b.if_string();
  if (a.if_list() && b.if_list()) return std::ranges::equal(*a.if_list(), *b.if_list(), equal);
  if (a.if_object() && b.if_object()) {
    return std::ranges::equal(a.if_object()->entries(), b.if_object()->entries(),
                              [](const Property& x, const Property& y) {
                                return x.name == y.name && equal(x.value, y.value);
                              });
  }
  return a.is_null() && b.is_null();
}

std::partial_ordering order(const Value& a, const Value& b) {
  if (a.if_number() && b.if_number()) return *a.if_number() <=> *b.if_number();
  if (a.if_string() && b.if_string()) return *a.if_string() <=> *b.if_string();
  return std::partial_ordering::unordered;
}

Value compare(Operator op, const Value& a, const Value& b) {
  if (a.is_null() || b.is_null()) return {};
  if (op == Operator::kEqual) return equal(a, b);
  if (op == Operator::kNotEqual) return !equal(a, b);
  if (op == Operator::kIn) {
    if (!b.if_list()) return {};
    return std::ranges::any_of(*b.if_list(), [&](const Value& item) { return equal(a, item); });
  }
  const std::partial_ordering ordering = order(a, b);
  if (ordering == std::partial_ordering::unordered) return {};
  if (op == Operator::kLess) return std::is_lt(ordering);
  if (op == Operator::kLessOrEqual) return std::is_lteq(ordering);
  if (op == Operator::kGreater) return std::is_gt(ordering);
  return std::is_gteq(ordering);
}

Value negation(const Value& a) { return a.if_bool() ? Value(is_false(a)) : Value(); }

Value conjunction(const Value& a, const Value& b) {
  if (is_false(a) || is_false(b)) return false;
  return is_true(a) && is_true(b) ? Value(true) : Value();
}

Value disjunction(const Value& a, const Value& b) {
  if (is_true(a) || is_true(b)) return true;
  return is_false(a) && is_false(b) ? Value(false) : Value();
}

Value evaluate(const Hearing& hearing, const Condition& condition) {
  const Operator op = condition.op;
  if (op == Operator::kLiteral) return condition.literal;
  if (op == Operator::kName) return value_of(hearing, condition.name);
  if (op == Operator::kHas) return !value_of(hearing, condition.name).is_null();

  const Value a = evaluate(hearing, condition.operands[0]);
  if (op == Operator::kNot) {
    return hearing.planted(Fault::kNotUnknownIsTrue) ? Value(!is_true(a)) : negation(a);
  }

  const Value b = evaluate(hearing, condition.operands[1]);
  if (op == Operator::kAnd) return conjunction(a, b);
  if (op == Operator::kOr) return disjunction(a, b);
  if (op == Operator::kNotEqual && hearing.planted(Fault::kMissingIsUnequal)) return !equal(a, b);
  return compare(op, a, b);
}

}  // namespace

bool holds(const Hearing& hearing, const std::optional<Condition>& condition) {
  if (!condition) return true;
  const Value result = evaluate(hearing, *condition);
  return is_true(result) || (result.is_null() && hearing.planted(Fault::kUnknownHolds));
}

}  // namespace ambit::naive
