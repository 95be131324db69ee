#include "model/evaluation.h"
#include "unit/loading.h"

namespace ambit::testing {
namespace {

using model::Truth;

class Context final : public model::Bindings {
 public:
  model::Operand look_up(const model::Name& name) const noexcept override {
    return model::operand_of(values_.find(name.key));
  }

 private:
  Properties values_ = {{"yes", true},
                        {"one", 1},
                        {"text", "é\n"},
                        {"nothing", Value()},
                        {"list", Value::List{"a", 2}},
                        {"big", std::uint64_t{9007199254740993}},
                        {"nan", std::numeric_limits<double>::quiet_NaN()}};
};

void expect_all(Truth expected, std::initializer_list<const char*> sources) {
  for (const char* source : sources) {
    const auto parsed = model::parse_condition(source);
    ASSERT_TRUE(std::holds_alternative<model::Condition>(parsed)) << source;
    EXPECT_EQ(model::evaluate(std::get<model::Condition>(parsed).root, Context()), expected)
        << source;
  }
}

bool is_refused(const std::string& source) {
  return std::holds_alternative<model::SyntaxError>(model::parse_condition(source));
}

TEST(Condition, HoldsWhenTrue) {
  expect_all(Truth::kTrue,
             {"context.yes", "context.one == 1.0", "context.one != '1'", "-2 < context.one",
              R"(context.text == "\u00e9\n")", "'B' < 'a'", "2 in context.list", "has(context.one)",
              "!has(context.nothing)", "context.gone || true", "true || false && false",
              "context.list == ['a', 2]", "context.big == 9007199254740993"});
}

TEST(Condition, IsFalseWhereAMissingNameCannotMatter) {
  expect_all(Truth::kFalse,
             {"context.gone && false", "'2' in context.list", "context.yes == 1", "1 in []",
              "(true || false) && false", "context.big == 9007199254740992"});
}

TEST(Condition, StaysUnknownUnderNegation) {
  expect_all(Truth::kUnknown,
             {"context.gone", "!context.gone", "context.gone != 1", "!(context.nothing == 1)",
              "!(context.gone in [1])", "!(1 in context.one)", "!(1 < 'a')", "!context.one",
              "true && context.gone", "false || context.gone", "context.nan != 1"});
}

TEST(Condition, RefusesWhatIsNotInTheLanguage) {
  for (const char* source :
       {"", "mfa", "user.id", "context.a.b", "context.a = 1", "context.a and true", "1 +", "(true",
        "true)", "'open", "has(1)", "size(context.a)", "[context.a]", "null",
        "18446744073709551616", R"("\q")", "true true"}) {
    EXPECT_TRUE(is_refused(source)) << source;
  }
}

TEST(Condition, RefusesNestingPastTheLimitButNotALongChain) {
  EXPECT_FALSE(is_refused(repeated("(", 32) + "true" + repeated(")", 32)));
  EXPECT_FALSE(is_refused(repeated("true && ", 5000) + "true"));
  for (const char* step : {"(", "!", "[", "true == "}) {
    EXPECT_TRUE(is_refused(repeated(step, 5000) + "true")) << step;
  }
  EXPECT_TRUE(is_refused("'" + std::string(limits::kConditionBytes, 'a') + "' == ''"));
}

}  // namespace
}  // namespace ambit::testing
