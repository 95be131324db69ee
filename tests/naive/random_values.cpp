#include "naive/generator.h"

namespace ambit::naive {
namespace {

Value random_string(Random& random) {
  if (random.percent(80)) return random.one_of({"a", "b", "c"});
  return random.one_of({"", "A", "ab", "é", "😀", "true", "1", R"(say "a\b")", "it's", "read"});
}

Value random_number(Random& random) {
  // A double cannot tell this from its successor.
  constexpr std::int64_t kLarge = std::int64_t{1} << 53U;
  if (random.percent(75)) return random.below(3);
  return random.one_of<Value>({-1, 0.1, 1.5, -2.25, 10, kLarge, kLarge + 1});
}

Value random_list(Random& random) {
  Value::List list(random.below(4));
  for (Value& item : list) item = random_string(random);
  return list;
}

}  // namespace

const std::vector<Attribute>& usual_attributes() {
  static const std::vector<Attribute> kAttributes = {{"status", Kind::kString},
                                                     {"level", Kind::kNumber},
                                                     {"flag", Kind::kBool},
                                                     {"tags", Kind::kList},
                                                     {"keeper", Kind::kRef}};
  return kAttributes;
}

Kind random_kind(Random& random) { return random.pick(usual_attributes()).kind; }

Value random_value(const World& world, Kind kind, Random& random) {
  switch (kind) {
    case Kind::kString:
      return random_string(random);
    case Kind::kNumber:
      return random_number(random);
    case Kind::kBool:
      return random.percent(60);
    case Kind::kList:
      return random_list(random);
    case Kind::kRef:
      // The first few entities, the root among them, stand in for all.
      return world.entities.at(random.below(std::min<std::size_t>(world.entities.size(), 6)))
          .id.ref();
  }
  return {};
}

Value random_stray_value(const World& world, Random& random) {
  switch (random.below(8)) {
    case 0:
    case 1:
      return {};
    case 2:
      return Properties{{"level", random.below(2)}};
    case 3:
      return Value::List{random_string(random), random_number(random), random.percent(50)};
    case 4:
      return Value::List{Value(), random_string(random)};
    default:
      return random_value(world, random_kind(random), random);
  }
}

}  // namespace ambit::naive
