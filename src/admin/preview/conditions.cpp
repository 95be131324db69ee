#include "admin/preview/conditions.h"

#include <algorithm>

#include "engine/decide/bindings.h"
#include "model/json_writer.h"

namespace ambit::admin::impact {
namespace {

using engine::Question;
using model::Expression;
using model::Name;
using model::Truth;
using Op = Expression::Op;

// The truths that an expression could have, from the least to the greatest.
struct Span {
  Truth least;
  Truth most;
};

bool is_logic(const Expression& expression) {
  return expression.op == Op::kNot || expression.op == Op::kAnd || expression.op == Op::kOr;
}

void for_each_name(const Expression& expression, engine::FunctionRef<void(const Name&)> visit) {
  if (expression.op == Op::kName || expression.op == Op::kHas) visit(expression.name);
  for (const Expression& operand : expression.operands) for_each_name(operand, visit);
}

// The resource's name in a test such as `resource.created_by == subject.ref`, or else null.
const Name* naming_in(const Expression& test) {
  if (test.op != Op::kEqual && test.op != Op::kNotEqual && test.op != Op::kIn) return nullptr;
  if (test.operands[0].op != Op::kName || test.operands[1].op != Op::kName) return nullptr;
  const bool subject_first = test.operands[0].name.root == Name::Root::kSubject;
  const Name& subject = test.operands[subject_first ? 0 : 1].name;
  const Name& resource = test.operands[subject_first ? 1 : 0].name;
  const bool fits = subject.root == Name::Root::kSubject && subject.field == Name::Field::kRef &&
                    resource.root == Name::Root::kResource;
  return fits ? &resource : nullptr;
}

model::Operand stored(const Name& name, const Question& question) {
  return engine::QuestionBindings(question).look_up(name);
}

bool is_missing(const Name& name, const Question& question) {
  return std::holds_alternative<std::monostate>(stored(name, question));
}

// Empty unless a request decides its value. Otherwise, the kind that the value must have.
std::string_view openness(const Name& name, const Question& question) {
  constexpr std::string_view kAny = "any";
  constexpr std::string_view kClosed;
  if (name.root == Name::Root::kContext) return kAny;
  if (name.root == Name::Root::kAction) return name.key == "name" ? kClosed : kAny;
  const bool of_subject = name.root == Name::Root::kSubject;
  if (of_subject && !question.subject.known()) {
    return name.field == Name::Field::kId || name.field == Name::Field::kRef ? kAny : kClosed;
  }
  if (name.field != Name::Field::kOther) {
    const bool unstored = !of_subject && question.resource.stored == engine::kNoEntity;
    return unstored && name.field != Name::Field::kParent ? kAny : kClosed;
  }
  const model::Type& type =
      of_subject ? question.state.type_of(question.subject.id()) : *question.resource.type;
  const std::uint32_t number = type.attribute_names.find(name.key);
  if (number == model::NameTable::kMissing || !is_missing(name, question)) return kClosed;
  return model::kind_name(type.attributes[number].kind);
}

std::string text_of(const model::Spelling& spelling) {
  if (spelling.type.empty()) return std::string(spelling.rest);
  return Ref(spelling.type, spelling.rest).to_string();
}

void add_value(const Name& name, const Question& question, std::string& trace) {
  const model::Operand value = stored(name, question);
  if (const std::string_view open = openness(name, question); !open.empty()) {
    trace += open;
  } else if (const auto* const spelling = std::get_if<model::Spelling>(&value)) {
    trace += model::json_string(text_of(*spelling));
  } else if (const auto* const flag = std::get_if<bool>(&value)) {
    trace += *flag ? "true" : "false";
  } else if (const auto* const other = std::get_if<const Value*>(&value)) {
    trace += model::json_value(**other);
  }
  trace += ',';
}

bool is_open(const Expression& test, const Question& question) {
  // No resource that is not stored has the ref of a subject that is.
  const Name* const naming = naming_in(test);
  if (naming && naming->field == Name::Field::kRef && question.subject.known()) return false;
  const auto stays_missing = [&](const Expression& operand) {
    return operand.op == Op::kName && openness(operand.name, question).empty() &&
           is_missing(operand.name, question);
  };
  bool open = false;
  for_each_name(test, [&](const Name& name) { open = open || !openness(name, question).empty(); });
  return open && std::ranges::none_of(test.operands, stays_missing);
}

Span span_of_test(const Expression& test, const Question& question, std::string& trace) {
  if (is_open(test, question)) {
    for_each_name(test, [&](const Name& name) { add_value(name, question, trace); });
    return {Truth::kFalse, Truth::kTrue};
  }
  const Truth truth = model::evaluate(test, engine::QuestionBindings(question));
  trace += std::string_view("FUT")[static_cast<std::size_t>(truth)];
  return {truth, truth};
}

Truth negate(Truth truth) {
  if (truth == Truth::kUnknown) return truth;
  return truth == Truth::kTrue ? Truth::kFalse : Truth::kTrue;
}

Span span_of(const Expression& expression, const Question& question, std::string& trace) {
  if (!is_logic(expression)) return span_of_test(expression, question, trace);
  Span span = span_of(expression.operands.front(), question, trace);
  if (expression.op == Op::kNot) return {negate(span.most), negate(span.least)};
  for (const Expression& operand : std::span(expression.operands).subspan(1)) {
    const Span next = span_of(operand, question, trace);
    span = expression.op == Op::kAnd
               ? Span{std::min(span.least, next.least), std::min(span.most, next.most)}
               : Span{std::max(span.least, next.least), std::max(span.most, next.most)};
  }
  return span;
}

bool tests_ownership(const Expression& expression) {
  if (expression.op == Op::kAnd) {
    return std::ranges::any_of(expression.operands,
                               [](const Expression& operand) { return tests_ownership(operand); });
  }
  const Name* const naming = expression.op == Op::kEqual ? naming_in(expression) : nullptr;
  return naming && (naming->field == Name::Field::kRef || naming->field == Name::Field::kParent);
}

void add_once(std::vector<const Name*>& names, const Name& name) {
  const auto same = [&](const Name* other) { return other->key == name.key; };
  if (std::ranges::none_of(names, same)) names.push_back(&name);
}

}  // namespace

Holds foresee(const model::Condition& condition, const Question& question, std::string& trace) {
  const Span span = span_of(condition.root, question, trace);
  if (span.most != Truth::kTrue) return Holds::kNever;
  return span.least == Truth::kTrue ? Holds::kAlways : Holds::kSometimes;
}

bool is_about_own(const model::Condition& condition) { return tests_ownership(condition.root); }

void Readings::add(const model::Condition& condition) {
  if (sources_.insert(condition.source).second) add(condition.root);
}

void Readings::add(const Expression& expression) {
  if (is_logic(expression)) {
    for (const Expression& operand : expression.operands) add(operand);
    return;
  }
  if (const Name* const naming = naming_in(expression)) return add_once(naming_, *naming);
  std::set<Name::Root> roots;
  for_each_name(expression, [&](const Name& name) { roots.insert(name.root); });
  if (roots == std::set{Name::Root::kSubject}) return subject_.tests.push_back(&expression);
  if (roots == std::set{Name::Root::kResource}) return resource_.tests.push_back(&expression);
  for_each_name(expression, [&](const Name& name) {
    if (name.root == Name::Root::kSubject) add_once(subject_.names, name);
    if (name.root == Name::Root::kResource) add_once(resource_.names, name);
  });
}

void Readings::describe(const Part& part, const Question& question, std::string& description) {
  for (const Expression* const test : part.tests) span_of_test(*test, question, description);
  for (const Name* const name : part.names) add_value(*name, question, description);
}

void Readings::describe_subject(const Question& question, std::string& description) const {
  describe(subject_, question, description);
}

void Readings::describe_resource(const Question& question, std::string& description) const {
  describe(resource_, question, description);
  // A name has one kind in a type, so only whether it is there can differ.
  for (const Name* const name : naming_) description += is_missing(*name, question) ? '-' : '+';
}

void Readings::find_named(const Question& question, std::vector<std::string>& refs) const {
  for (const Name* const name : naming_) {
    if (!openness(*name, question).empty()) continue;
    const model::Operand value = stored(*name, question);
    if (const auto* const spelling = std::get_if<model::Spelling>(&value)) {
      refs.push_back(text_of(*spelling));
    }
    const auto* const other = std::get_if<const Value*>(&value);
    if (!other) continue;
    // It is no ref, but it tells one stored value from another.
    refs.push_back(model::json_value(**other));
    if (!(*other)->if_list()) continue;
    for (const Value& item : *(*other)->if_list()) refs.push_back(*item.if_string());
  }
}

}  // namespace ambit::admin::impact
