#include "admin/rights/implication.h"

#include <algorithm>

namespace ambit::admin {
namespace {

using model::Expression;

bool same(const Expression& a, const Expression& b) {
  return a.op == b.op && a.literal == b.literal && a.name.root == b.name.root &&
         a.name.key == b.name.key && std::ranges::equal(a.operands, b.operands, same);
}

bool has_part(const Expression& whole, const Expression& part) {
  if (whole.op != Expression::Op::kAnd) return same(whole, part);
  return std::ranges::any_of(whole.operands,
                             [&](const Expression& operand) { return has_part(operand, part); });
}

bool follows(const Conditions& given, const Expression& wanted) {
  if (wanted.op == Expression::Op::kAnd) {
    return std::ranges::all_of(wanted.operands,
                               [&](const Expression& part) { return follows(given, part); });
  }
  return std::ranges::any_of(
      given, [&](const model::Condition* known) { return known && has_part(known->root, wanted); });
}

}  // namespace

bool implies(const Conditions& given, const model::Condition* wanted) {
  return !wanted || follows(given, wanted->root);
}

}  // namespace ambit::admin
