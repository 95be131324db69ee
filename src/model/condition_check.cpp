#include "model/condition_check.h"

#include <fmt/format.h>

#include <bitset>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::model {
namespace {

using Op = Expression::Op;

// The kinds that an expression can have, as a condition sees them: a ref is a string.
class Kinds {
 public:
  Kinds() = default;
  explicit Kinds(Kind kind) { add(kind); }
  static Kinds any() {
    Kinds kinds;
    kinds.bits_.set();
    return kinds;
  }

  void add(Kind kind) {
    bits_.set(static_cast<std::size_t>(kind == Kind::kRef ? Kind::kString : kind));
  }
  bool has(Kind kind) const { return bits_[static_cast<std::size_t>(kind)]; }
  bool none() const { return bits_.none(); }
  Kinds operator&(Kinds other) const {
    other.bits_ &= bits_;
    return other;
  }

 private:
  std::bitset<4> bits_;
};

Kinds kinds_of(const Value& literal) {
  if (literal.if_bool()) return Kinds(Kind::kBool);
  if (literal.if_number()) return Kinds(Kind::kNumber);
  return Kinds(literal.if_string() ? Kind::kString : Kind::kList);
}

bool is_ref_field(const Expression& expression) {
  return expression.op == Op::kName && expression.name.field != Name::Field::kOther &&
         expression.name.field != Name::Field::kId;
}

bool is_bare_id(const Expression& expression) {
  if (expression.op == Op::kName) return expression.name.field == Name::Field::kId;
  return expression.literal.if_string() && !has_kind(expression.literal, Kind::kRef);
}

class Checker {
 public:
  Checker(const Text& source, const TypeSet& resources, const Schema& schema,
          Diagnostics& diagnostics)
      : source_(source), resources_(resources), schema_(schema), diagnostics_(diagnostics) {}

  void check_truth(const Expression& expression) {
    if (!check(expression).has(Kind::kBool)) {
      warn("uses a value that is not a bool as a truth value, which never holds",
           "compare it with something, or write `has(name)`; `!` binds tighter than `==` and `in`");
    }
  }

 private:
  Kinds check(const Expression& expression) {
    switch (expression.op) {
      case Op::kLiteral:
        return kinds_of(expression.literal);
      case Op::kName:
        return check(expression.name);
      case Op::kHas:
        check(expression.name);
        break;
      case Op::kNot:
      case Op::kAnd:
      case Op::kOr:
        for (const Expression& part : expression.operands) check_truth(part);
        break;
      default:
        check_relation(expression.op, expression.operands[0], expression.operands[1]);
    }
    return Kinds(Kind::kBool);
  }

  void check_relation(Op op, const Expression& a, const Expression& b) {
    const Kinds left = check(a);
    const Kinds right = check(b);
    const Kinds shared = left & right;
    if (op == Op::kIn) {
      if (right.has(Kind::kList)) return;
      warn("uses `in` on a value that is not a list, which never holds",
           "put a list on the right of `in`");
    } else if (op != Op::kEqual && op != Op::kNotEqual) {
      if (shared.has(Kind::kNumber) || shared.has(Kind::kString)) return;
      warn("orders values that are not two numbers or two strings, which never holds",
           "check the attribute's kind, and the quotes around the literal");
    } else if (shared.none()) {
      warn("compares values of different kinds, which are never equal",
           "check the attribute's kind, and the quotes around the literal");
    } else if ((is_ref_field(a) && is_bare_id(b)) || (is_ref_field(b) && is_bare_id(a))) {
      warn("compares a ref (`type:id`) with a bare id",
           "`ref`, `parent` and `created_by` include the type: compare them with another ref");
    }
  }

  Kinds check(const Name& name) {
    if (name.root == Name::Root::kAction || name.root == Name::Root::kContext) return Kinds::any();
    if (name.field != Name::Field::kOther) return Kinds(Kind::kString);
    const bool of_subject = name.root == Name::Root::kSubject;
    const auto could_be = [&](const Type& type) {
      return of_subject ? type.principal : resources_[type.id];
    };
    Kinds kinds;
    for (const Type& type : schema_.types()) {
      const std::uint32_t number = type.attribute_names.find(name.key);
      if (could_be(type) && number != NameTable::kMissing) kinds.add(type.attributes[number].kind);
    }
    if (!kinds.none()) return kinds;

    Suggestion suggestion(name.key);
    suggestion.among(std::initializer_list<const char*>{"id", "ref", "parent", "created_by"});
    for (const Type& type : schema_.types()) {
      if (could_be(type) && diagnostics_.afford(type.attributes.size())) {
        suggestion.among(type.attribute_names.names());
      }
    }
    diagnostics_.undefined(
        {name.key, source_.at},
        fmt::format("the condition names {}, but {} declares that attribute",
                    quote(name.to_string()),
                    of_subject ? "no principal type" : "no type that it applies to"),
        suggestion.help_or_list("declare it under the type's `attrs`"));
    return Kinds::any();
  }

  void warn(std::string_view fault, std::string help) {
    diagnostics_.warning(source_.at,
                         fmt::format("the condition {} {}", quote(source_.value), fault),
                         std::move(help));
  }

  const Text& source_;
  const TypeSet& resources_;
  const Schema& schema_;
  Diagnostics& diagnostics_;
};

}  // namespace

std::shared_ptr<const Condition> compile_condition(const Text& source, const TypeSet& resources,
                                                   const Schema& schema, Diagnostics& diagnostics) {
  std::variant<Condition, SyntaxError> parsed = parse_condition(source.value);
  if (auto* error = std::get_if<SyntaxError>(&parsed)) {
    diagnostics.error(source.at,
                      fmt::format("in the condition {}, at character {}: {}", quote(source.value),
                                  error->offset + 1, error->message),
                      std::move(error->help));
    return nullptr;
  }
  auto condition = std::make_shared<const Condition>(std::get<Condition>(std::move(parsed)));
  Checker(source, resources, schema, diagnostics).check_truth(condition->root);
  return condition;
}

}  // namespace ambit::model
