#include "engine/filter/residue.h"

#include <algorithm>
#include <cmath>

#include "engine/decide/bindings.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::Expression;
using model::Name;
using Operator = Expression::Op;
using Op = Filter::Op;

// Three-valued logic as two predicates. Where neither holds, it is unknown.
struct Logic {
  Predicate when_true;
  Predicate when_false;
};

// An operand: a known value (null if missing), a column, or a truth value that depends on the row.
using Side = std::variant<Value, Term, Logic>;

enum class Sort : std::uint8_t { kBool, kString, kNumber, kList, kOther };

Value value_of(const model::Operand& operand) {
  if (const bool* flag = std::get_if<bool>(&operand)) return *flag;
  if (const auto* text = std::get_if<model::Spelling>(&operand)) {
    return text->type.empty() ? std::string(text->rest) : Ref(text->type, text->rest).to_string();
  }
  const auto* value = std::get_if<const Value*>(&operand);
  return value ? **value : Value();
}

// A list that no list column can equal is kOther.
Sort sort_of(const Value& value) {
  if (value.if_bool()) return Sort::kBool;
  if (value.if_string()) return Sort::kString;
  if (value.if_number()) return std::isnan(*value.if_number()) ? Sort::kOther : Sort::kNumber;
  return model::has_kind(value, model::Kind::kList) ? Sort::kList : Sort::kOther;
}

Sort sort_of(const Side& side) {
  if (const Value* value = std::get_if<Value>(&side)) return sort_of(*value);
  const Term* term = std::get_if<Term>(&side);
  if (!term) return Sort::kBool;
  if (term->kind == Term::Kind::kNumber) return Sort::kNumber;
  return term->kind == Term::Kind::kList ? Sort::kList : Sort::kString;
}

Predicate present(const Side& side) {
  if (const Value* value = std::get_if<Value>(&side)) return Predicate(!value->is_null());
  if (const Term* term = std::get_if<Term>(&side)) return is_among(*term, {}, false);
  return std::get<Logic>(side).when_true | std::get<Logic>(side).when_false;
}

Logic as_logic(Side side) {
  if (Logic* logic = std::get_if<Logic>(&side)) return std::move(*logic);
  const Value* value = std::get_if<Value>(&side);
  const bool* flag = value ? value->if_bool() : nullptr;
  return flag ? Logic{Predicate(*flag), Predicate(!*flag)} : Logic{};
}

Logic compare(Op holds, Op fails, const Term& term, const Side& other) {
  if (const Term* column = std::get_if<Term>(&other)) {
    return {Predicate::relate(holds, term, *column), Predicate::relate(fails, term, *column)};
  }
  const auto& value = std::get<Value>(other);
  return {Predicate::test(holds, term, {value}), Predicate::test(fails, term, {value})};
}

// In each of these, at least one side depends on the row.
Logic equality(const Side& a, const Side& b) {
  if (std::holds_alternative<Value>(a)) return equality(b, a);
  if (sort_of(a) != sort_of(b)) return {Predicate(false), present(a) & present(b)};
  if (sort_of(a) == Sort::kBool) {
    const Logic x = as_logic(a);
    const Logic y = as_logic(b);
    return {(x.when_true & y.when_true) | (x.when_false & y.when_false),
            (x.when_true & y.when_false) | (x.when_false & y.when_true)};
  }
  const Term& term = std::get<Term>(a);
  const Value* value = std::get_if<Value>(&b);
  if (!value || sort_of(a) == Sort::kList) return compare(Op::kEqual, Op::kNotEqual, term, b);
  return {is_among(term, {*value}), is_among(term, {*value}, false)};
}

// `a < b`
Logic less(const Side& a, const Side& b) {
  if (sort_of(a) != sort_of(b) || (sort_of(a) != Sort::kString && sort_of(a) != Sort::kNumber))
    return {};
  if (const Term* term = std::get_if<Term>(&a))
    return compare(Op::kLess, Op::kGreaterOrEqual, *term, b);
  return compare(Op::kGreater, Op::kLessOrEqual, std::get<Term>(b), a);
}

Logic membership(const Side& item, const Side& list) {
  if (const Term* column = std::get_if<Term>(&list); column && column->kind == Term::Kind::kList) {
    if (sort_of(item) != Sort::kString) return {Predicate(false), present(item) & present(list)};
    return compare(Op::kContains, Op::kNotContains, *column, item);
  }
  const Value* known = std::get_if<Value>(&list);
  if (!known || !known->if_list()) return {};
  std::vector<Predicate> equal;
  std::vector<Predicate> unequal = {present(item)};
  for (const Value& candidate : *known->if_list()) {
    if (sort_of(candidate) != sort_of(item)) continue;
    Logic same = equality(item, candidate);
    equal.push_back(std::move(same.when_true));
    unequal.push_back(std::move(same.when_false));
  }
  return {Predicate::any(std::move(equal)), Predicate::all(std::move(unequal))};
}

Logic opposite(Logic logic) { return {std::move(logic.when_false), std::move(logic.when_true)}; }

class Reducer {
 public:
  // `under_root` settles `resource.parent`, which no column holds for such rows.
  Reducer(const Question& question, const Columns& columns, bool under_root)
      : question_(question), bindings_(question), columns_(columns), under_root_(under_root) {}

  bool met_parent() const { return met_parent_; }

  Logic logic(const Expression& expression) { return as_logic(side(expression)); }

 private:
  Side side(const Expression& expression) {
    const std::vector<Expression>& operands = expression.operands;
    switch (expression.op) {
      case Operator::kLiteral:
        return expression.literal;
      case Operator::kName:
        return look_up(expression.name);
      case Operator::kHas:
        return has(expression.name);
      case Operator::kNot:
        return opposite(logic(operands[0]));
      case Operator::kAnd:
        return conjunction(operands, false);
      case Operator::kOr:
        return opposite(conjunction(operands, true));
      default:
        return relate(expression.op, side(operands[0]), side(operands[1]));
    }
  }

  Logic conjunction(const std::vector<Expression>& operands, bool of_opposites) {
    std::vector<Predicate> truths;
    std::vector<Predicate> falsehoods;
    for (const Expression& operand : operands) {
      Logic part = of_opposites ? opposite(logic(operand)) : logic(operand);
      truths.push_back(std::move(part.when_true));
      falsehoods.push_back(std::move(part.when_false));
    }
    return {Predicate::all(std::move(truths)), Predicate::any(std::move(falsehoods))};
  }

  static Side relate(Operator op, const Side& a, const Side& b) {
    const Value* x = std::get_if<Value>(&a);
    const Value* y = std::get_if<Value>(&b);
    if (x && y) {
      const model::Truth truth = model::relate(op, model::operand_of(x), model::operand_of(y));
      return truth == model::Truth::kUnknown ? Value() : Value(truth == model::Truth::kTrue);
    }
    if ((x && x->is_null()) || (y && y->is_null())) return Value();
    for (const Side* operand : {&a, &b}) {
      const Logic* logic = std::get_if<Logic>(operand);
      if (logic && logic->when_true.lacks_column())
        return Logic{logic->when_true, logic->when_true};
    }
    switch (op) {
      case Operator::kEqual:
        return equality(a, b);
      case Operator::kNotEqual:
        return opposite(equality(a, b));
      case Operator::kLess:
        return less(a, b);
      case Operator::kGreater:
        return less(b, a);
      case Operator::kLessOrEqual:
        return opposite(less(b, a));
      case Operator::kGreaterOrEqual:
        return opposite(less(a, b));
      default:
        return membership(a, b);
    }
  }

  Logic has(const Name& name) {
    Predicate there = present(look_up(name));
    Predicate absent = there.negated();
    return {std::move(there), std::move(absent)};
  }

  Side look_up(const Name& name) {
    if (name.root != Name::Root::kResource) return value_of(bindings_.look_up(name));
    if (question_.resource.stored == kNoEntity) return field(name);
    Value stored = value_of(bindings_.look_up(name));
    const auto column =
        columns_.attrs.find(question_.resource.type->attribute_names.find(name.key));
    if (!stored.is_null() || column == columns_.attrs.end()) return stored;
    return side_of(column->second);
  }

  static Side side_of(const Term& term) {
    if (term.kind != Term::Kind::kBool) return term;
    return Logic{is_among(term, {true}), is_among(term, {false})};
  }

  static Side side_of(const std::optional<Term>& term, const std::string& need) {
    if (term) return side_of(*term);
    const Predicate missing = Predicate::missing(need + ", which a condition reads");
    return Logic{missing, missing};
  }

  Side field(const Name& name) {
    switch (name.field) {
      case Name::Field::kId: {
        const bool bare = columns_.id && !columns_.id->prefix.empty();
        return side_of(bare ? std::optional(Term{columns_.id->column}) : std::nullopt,
                       "a column of bare ids for `id`");
      }
      case Name::Field::kRef:
        return side_of(columns_.id, "a column for `id`");
      case Name::Field::kParent:
        met_parent_ = true;
        return under_root_ ? Side(Value(model::kRootRef))
                           : side_of(columns_.parent, "a column for `parent`");
      case Name::Field::kCreatedBy:
        return side_of(columns_.created_by, "a column for `created_by`");
      case Name::Field::kOther:
        break;
    }
    const std::uint32_t number = question_.resource.type->attribute_names.find(name.key);
    if (number == model::NameTable::kMissing) return Value();
    const auto column = columns_.attrs.find(number);
    return side_of(column == columns_.attrs.end() ? std::nullopt : std::optional(column->second),
                   "a column in `attrs` for " + model::quote(name.key));
  }

  const Question& question_;
  const QuestionBindings bindings_;
  const Columns& columns_;
  bool under_root_;
  bool met_parent_ = false;
};

Predicate reduce(const model::Condition& condition, const Question& question,
                 const Columns& columns) {
  const model::TypeSet& parents = question.resource.type->parents;
  const bool only_root = parents[model::kPlatform] && parents.count() == 1;
  Reducer reducer(question, columns, only_root);
  Predicate usual = reducer.logic(condition.root).when_true;
  if (!reducer.met_parent() || !columns.parent || only_root || !parents[model::kPlatform])
    return usual;
  const Predicate under_root = is_null(*columns.parent);
  return (under_root.negated() & std::move(usual)) |
         (under_root & Reducer(question, columns, true).logic(condition.root).when_true);
}

}  // namespace

Predicate residue(const Question& question, const Columns& columns, const Access& access,
                  Relation relation, bool sealed) {
  const model::Operation operation = question.operation();
  Predicate permitted(access.coverage[operation].reaches(relation, sealed));
  for (const Access::Conditional& permission : access.conditionals_for(operation)) {
    if (permitted.is(true) || !permission.coverage.reaches(relation, sealed)) continue;
    permitted = std::move(permitted) | reduce(*permission.when, question, columns);
  }
  if (!access.when || permitted.is(false)) return permitted;
  return std::move(permitted) & reduce(*access.when, question, columns);
}

bool is_live(const Question& question, const Grant& grant) {
  return !question.moment.has_expired(question.state.grants, grant) &&
         !question.state.entities[grant.place].is(Entity::kSuspended);
}

}  // namespace ambit::engine
