#include <array>

#include "ambit/filter.h"
#include "model/json_writer.h"

namespace ambit {
namespace {

model::JsonObject& add_term(model::JsonObject& object, const Term& term) {
  constexpr std::array kKinds = {"id", "string", "ref", "number", "bool", "list"};
  object.add("column", term.column).add("kind", kKinds.at(static_cast<std::size_t>(term.kind)));
  return term.prefix.empty() ? object : object.add("prefix", term.prefix);
}

}  // namespace

std::string to_json(const Filter& filter) {
  using Op = Filter::Op;
  constexpr std::array kOps = {"false", "true",   "and",      "or",          "is_null", "not_null",
                               "in",    "not_in", "eq",       "ne",          "lt",      "le",
                               "gt",    "ge",     "contains", "not_contains"};
  model::JsonObject object;
  object.add("op", kOps.at(static_cast<std::size_t>(filter.op)));
  if (filter.op == Op::kAnd || filter.op == Op::kOr) {
    object.add_json("operands", model::json_array(filter.operands, [](const Filter& part) {
                      return to_json(part);
                    }));
  }
  if (filter.op >= Op::kIsNull) add_term(object, filter.term);
  if (filter.op == Op::kIn || filter.op == Op::kNotIn) {
    object.add_json("values", model::json_array(filter.values, model::json_value));
  } else if (filter.other) {
    model::JsonObject other;
    object.add_json("other", add_term(other, *filter.other).text());
  } else if (filter.op >= Op::kEqual) {
    object.add("value", filter.values.at(0));
  }
  return object.text();
}

}  // namespace ambit
