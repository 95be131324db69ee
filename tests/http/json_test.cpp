#include <gtest/gtest.h>

#include <cstdint>
#include <limits>
#include <string>

#include "ambit/limits.h"
#include "http/evaluation_reader.h"
#include "http/json_reader.h"
#include "http/message.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

// The code with which `body` is refused, if it is.
std::string fault_of(std::string_view body) {
  try {
    read_json_body(body);
    return "none";
  } catch (const Refusal& refusal) {
    return std::string(refusal.code());
  }
}

Properties read_properties(const std::string& object) {
  const Field field{"", "p"};
  return as_properties(require_member(read_json_body(R"({"p":)" + object + "}"), field), field)
      .properties;
}

TEST(JsonReader, RefusesWhatIsNotOneObjectOfValidText) {
  for (const char* body : {"",
                           " ",
                           "[]",
                           "null",
                           "{",
                           "{}{}",
                           "{} x",
                           R"({"a":1,})",
                           "{\"a\":\"\xff\"}",
                           "{\"a\":\"\xc0\xaf\"}",
                           "{\"a\":\"\xed\xa0\x80\"}",
                           "{\"a\":\"\n\"}",
                           R"({"a":"\ud800"})",
                           R"({"a":"\udc00"})",
                           R"({"a":"\ud800\u0041"})",
                           R"({"a":"\ud800\ud800"})",
                           R"({"a":NaN})",
                           R"({"a":1e999})",
                           R"({"a":18446744073709551616})",
                           R"({"a":-9223372036854775809})"}) {
    EXPECT_EQ(fault_of(body), "invalid_json") << body;
  }
}

TEST(JsonReader, FindsADuplicateKeyAtAnyDepthAndInAnySpelling) {
  EXPECT_EQ(fault_of(R"({"a":1,"bb":2,"c":3,"a":1})"), "duplicate_key");
  EXPECT_EQ(fault_of(R"({"x":[{"y":{"a":1,"\u0061":2}}]})"), "duplicate_key");
  EXPECT_EQ(fault_of(R"({"a":{"a":1},"A":{"a":1},"a\u0000":1})"), "none");
}

TEST(JsonReader, TheNestingLimitIsExact) {
  const auto nested = [](std::size_t depth) {
    return R"({"a":)" + std::string(depth - 1, '[') + std::string(depth - 1, ']') + "}";
  };
  EXPECT_EQ(fault_of(nested(limits::kNesting)), "none");
  EXPECT_EQ(fault_of(nested(limits::kNesting + 1)), "nesting_too_deep");
  EXPECT_EQ(fault_of(nested(100'000)), "nesting_too_deep");
}

TEST(JsonWriter, WritesWhatReadsBackTheSame) {
  const Properties properties{
      {"least", std::numeric_limits<std::int64_t>::min()},
      {"most", std::numeric_limits<std::uint64_t>::max()},
      {"odd", 9'007'199'254'740'993},
      {"decimals", Value::List{0.1, -2.5, 1e300}},
      {"a \"key\"", Properties{{"none", Value()}, {"flag", false}}},
      {"text", std::string("\\ \n \x7f \xf0\x9f\x94\x91 ") + '\0'},
  };
  EXPECT_EQ(read_properties(model::json_object(properties)), properties);
}

TEST(JsonWriter, ReplacesBytesThatAreNotUtf8) {
  EXPECT_EQ(model::json_string("a\xff\xc3\xa9\xc3"), "\"a\\ufffd\xc3\xa9\\ufffd\"");
}

TEST(EvaluationReader, ItemsShareOneCopyOfADefault) {
  const JsonObject body = read_json_body(
      R"({"subject":{"type":"user","id":"a"},"action":{"name":"read"},"context":{"mfa":true},
          "resource":{"type":"page","id":"p"},"evaluations":[{},{},{"context":{}}]})");
  EvaluationReader reader(body);
  std::vector<const Properties*> contexts;
  for (const Json item : JsonArray(require_member(body, {"", "evaluations"}))) {
    contexts.push_back(reader.item(item).given.context);
  }
  ASSERT_EQ(contexts.size(), 3);
  EXPECT_EQ(contexts[0], contexts[1]);
  EXPECT_NE(contexts[0]->find("mfa"), nullptr);
  EXPECT_EQ(contexts[2]->find("mfa"), nullptr);
}

}  // namespace
}  // namespace ambit::http
