#include "engine/filter/predicate.h"

#include <algorithm>
#include <iterator>

#include "ambit/limits.h"

namespace ambit::engine {
namespace {

using Op = Filter::Op;

// Strings in byte order and each once, so that a filter does not depend on the order of grants.
void tidy(Filter& filter) {
  for (Filter& operand : filter.operands) tidy(operand);
  std::vector<Value>& values = filter.values;
  if (!std::ranges::all_of(values, &Value::if_string)) return;
  std::ranges::sort(values, {},
                    [](const Value& value) -> const std::string& { return *value.if_string(); });
  values.erase(std::ranges::unique(values).begin(), values.end());
}

template <typename Item>
void move_to_end(std::vector<Item>& from, std::vector<Item>& to) {
  to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
}

}  // namespace

Predicate Predicate::test(Op op, Term term, std::vector<Value> values) {
  if (values.empty() && op == Op::kIn) return Predicate(false);
  if (values.empty() && op == Op::kNotIn) op = Op::kNotNull;
  Predicate made;
  made.filter_ = {.op = op, .term = std::move(term), .values = std::move(values)};
  return made;
}

Predicate Predicate::relate(Op op, Term term, Term other) {
  Predicate made;
  made.filter_ = {.op = op, .term = std::move(term), .other = std::move(other)};
  return made;
}

Predicate Predicate::missing(std::string need) {
  Predicate made;
  made.need_ = std::move(need);
  return made;
}

Predicate Predicate::all(std::vector<Predicate> parts) {
  return combine(Op::kAnd, std::move(parts));
}
Predicate Predicate::any(std::vector<Predicate> parts) {
  return combine(Op::kOr, std::move(parts));
}

Predicate Predicate::combine(Op op, std::vector<Predicate> parts) {
  const bool decisive = op == Op::kOr;
  std::erase_if(parts, [&](const Predicate& part) { return part.is(!decisive); });
  if (parts.empty()) return Predicate(!decisive);
  if (std::ranges::any_of(parts, [&](const Predicate& part) { return part.is(decisive); }))
    return Predicate(decisive);

  Predicate whole;
  whole.filter_.op = op;
  std::vector<Filter> flat;
  for (Predicate& part : parts) {
    if (!part.need_.empty()) return std::move(part);
    whole.nodes_ += part.nodes_;
    if (part.filter_.op == op) {
      --whole.nodes_;
      move_to_end(part.filter_.operands, flat);
    } else {
      flat.push_back(std::move(part.filter_));
    }
  }
  // Lists on one column become one: `in` under OR, and `not in` under AND.
  std::vector<Filter>& operands = whole.filter_.operands;
  std::vector<std::size_t> lists;
  for (Filter& operand : flat) {
    if (operand.op == (decisive ? Op::kIn : Op::kNotIn)) {
      const auto same = std::ranges::find(
          lists, operand.term, [&](std::size_t i) -> const Term& { return operands[i].term; });
      if (same != lists.end()) {
        move_to_end(operand.values, operands[*same].values);
        --whole.nodes_;
        continue;
      }
      lists.push_back(operands.size());
    }
    operands.push_back(std::move(operand));
  }
  if (operands.size() == 1) {
    Filter only = std::move(operands.front());
    whole.filter_ = std::move(only);
    --whole.nodes_;
  }
  if (whole.nodes_ <= limits::kFilterNodes) return whole;
  throw FilterError("the filter would have more than " + std::to_string(limits::kFilterNodes) +
                    " parts, the limit; map more ancestors, or simplify the conditions");
}

Predicate Predicate::negated() const {
  if (!need_.empty()) return *this;
  const auto negate = [](const auto& self, const Filter& filter) -> Predicate {
    std::vector<Predicate> parts;
    parts.reserve(filter.operands.size());
    for (const Filter& operand : filter.operands) parts.push_back(self(self, operand));
    switch (filter.op) {
      case Op::kFalse:
      case Op::kTrue:
        return Predicate(filter.op == Op::kFalse);
      case Op::kAnd:
        return any(std::move(parts));
      case Op::kOr:
        return all(std::move(parts));
      case Op::kIsNull:
      case Op::kNotNull:
        return test(filter.op == Op::kIsNull ? Op::kNotNull : Op::kIsNull, filter.term);
      case Op::kIn:
      case Op::kNotIn:
        return test(Op::kIsNull, filter.term) |
               test(filter.op == Op::kIn ? Op::kNotIn : Op::kIn, filter.term, filter.values);
      default:
        throw std::logic_error("only tests of membership can be negated");
    }
  };
  return negate(negate, filter_);
}

std::string Predicate::key() const { return need_.empty() ? to_json(filter_) : need_; }

Filter Predicate::finish() && {
  if (!need_.empty()) throw FilterError("the mapping needs " + need_);
  tidy(filter_);
  return std::move(filter_);
}

void Alternatives::add(Predicate place, Predicate condition) {
  if (place.is(false) || condition.is(false)) return;
  Group& group = groups_[condition.key()];
  group.condition = std::move(condition);
  group.places.push_back(std::move(place));
}

Predicate Alternatives::any() && {
  std::vector<Predicate> parts;
  parts.reserve(groups_.size());
  for (auto& [key, group] : groups_)
    parts.push_back(Predicate::any(std::move(group.places)) & std::move(group.condition));
  return Predicate::any(std::move(parts));
}

Predicate operator&(Predicate a, Predicate b) {
  std::vector<Predicate> parts;
  parts.push_back(std::move(a));
  parts.push_back(std::move(b));
  return Predicate::all(std::move(parts));
}

Predicate operator|(Predicate a, Predicate b) {
  std::vector<Predicate> parts;
  parts.push_back(std::move(a));
  parts.push_back(std::move(b));
  return Predicate::any(std::move(parts));
}

}  // namespace ambit::engine
