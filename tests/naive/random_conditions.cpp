#include "naive/generator.h"

namespace ambit::naive {
namespace {

Condition literal(Value value) { return {.op = Operator::kLiteral, .literal = std::move(value)}; }
Condition named(Name name) { return {.op = Operator::kName, .name = std::move(name)}; }
Condition combine(Operator op, std::vector<Condition> operands) {
  return {.op = op, .operands = std::move(operands)};
}

// Conditions are mostly well typed, so that they are often true, but not always.
class ConditionMaker {
 public:
  ConditionMaker(const World& world, const std::vector<const Type*>& resource_types, Random& random)
      : world_(world), random_(random) {
    for (const char* holder : {"subject", "resource"}) {
      offer(holder, {{"id", Kind::kString},
                     {"ref", Kind::kRef},
                     {"parent", Kind::kRef},
                     {"created_by", Kind::kRef}});
    }
    for (const Type& type : world.types) {
      if (type.principal) offer("subject", type.attrs);
    }
    for (const Type* type : random.some(resource_types, 3, 3)) offer("resource", type->attrs);
    offer("context", usual_attributes());
    offer("action", usual_attributes());
  }

  Condition truth(std::size_t depth) {
    if (depth == 0) return leaf();
    const std::size_t roll = random_.below(100);
    if (roll < 25) return combine(Operator::kNot, {truth(depth - 1)});
    Operator op = roll < 55 ? Operator::kAnd : Operator::kOr;
    if (roll >= 90) op = random_.one_of({Operator::kEqual, Operator::kNotEqual, Operator::kLess});
    return combine(op, {truth(depth - 1), truth(random_.below(depth))});
  }

 private:
  struct Offer {
    Name name;
    Kind kind;
  };

  void offer(const std::string& holder, const std::vector<Attribute>& attributes) {
    for (const Attribute& each : attributes) offers_.push_back({{holder, each.name}, each.kind});
  }

  Condition name_of(Kind kind) {
    if (random_.percent(10)) return named(random_.pick(offers_).name);
    std::vector<Name> names;
    for (const Offer& each : offers_) {
      if (each.kind == kind) names.push_back(each.name);
    }
    return named(random_.pick(names));
  }

  Condition operand(Kind kind) {
    if (random_.percent(40)) return name_of(kind);
    return literal(random_value(world_, random_.percent(8) ? random_kind(random_) : kind, random_));
  }

  Condition comparison(Operator op, Kind kind) {
    std::vector<Condition> operands = {name_of(kind), operand(kind)};
    random_.shuffle(operands);
    return combine(op, std::move(operands));
  }

  Condition membership() {
    if (random_.percent(50)) {
      return combine(Operator::kIn, {operand(Kind::kString), name_of(Kind::kList)});
    }
    const auto scalar = [&] {
      return random_.one_of({Kind::kString, Kind::kNumber, Kind::kBool, Kind::kRef});
    };
    const Kind kind = scalar();
    Value::List items(random_.below(5));
    for (Value& item : items) {
      item = random_value(world_, random_.percent(15) ? scalar() : kind, random_);
    }
    return combine(Operator::kIn, {name_of(kind), literal(items)});
  }

  // What real models say, and what an engine is therefore likeliest to have a short cut for.
  Condition idiom() {
    const Operator op = random_.percent(70) ? Operator::kEqual : Operator::kNotEqual;
    if (random_.percent(30)) {
      return combine(op, {named({"action", "name"}),
                          literal(random_.one_of({"read", "create", "update", "manage"}))});
    }
    return combine(op, {named({"resource", random_.one_of({"ref", "created_by", "parent"})}),
                        named({"subject", random_.one_of({"ref", "ref", "parent"})})});
  }

  Condition leaf() {
    const std::size_t roll = random_.below(100);
    if (roll < 15) return random_.percent(80) ? name_of(Kind::kBool) : operand(Kind::kBool);
    if (roll < 27) return {.op = Operator::kHas, .name = random_.pick(offers_).name};
    if (roll < 40) return membership();
    if (roll < 55) return idiom();
    if (roll < 78) {
      const Operator op = random_.one_of({Operator::kEqual, Operator::kNotEqual});
      return comparison(op, random_kind(random_));
    }
    const Operator op = random_.one_of(
        {Operator::kLess, Operator::kLessOrEqual, Operator::kGreater, Operator::kGreaterOrEqual});
    const Kind ordered = random_.one_of({Kind::kNumber, Kind::kNumber, Kind::kString, Kind::kRef});
    return comparison(op, random_.percent(10) ? random_kind(random_) : ordered);
  }

  const World& world_;
  Random& random_;
  std::vector<Offer> offers_;
};

}  // namespace

Condition random_condition(const World& world, const std::vector<const Type*>& resource_types,
                           Random& random) {
  ConditionMaker maker(world, resource_types, random);
  return maker.truth(random.one_of<std::size_t>({0, 0, 0, 1, 1, 2, 3, 4}));
}

}  // namespace ambit::naive
