#include <fmt/format.h>

#include <array>

#include "documents/readers.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;
using Kind = TestCase::Kind;

constexpr std::array kTestKeys = {"name"sv, "subject"sv, "resource"sv, "allow"sv,
                                  "deny"sv, "reason"sv,  "action"sv,   "list"sv,
                                  "who"sv,  "expect"sv,  "context"sv,  "time"sv};
constexpr std::array kPartyKeys = {"id"sv, "properties"sv};

model::Text text_of(const Field& field) { return field.text().value_or(model::Text()); }

// A ref, or `{id, properties}`.
model::Text read_party(const Field& field, Properties& properties) {
  if (!field.is(Node::Kind::kMap)) return text_of(field);
  const Fields fields(field, "a subject or resource", kPartyKeys);
  properties = fields["properties"].properties();
  return text_of(fields.required("id"));
}

void refuse_keys(const Fields& fields, std::initializer_list<std::string_view> keys,
                 std::string_view kind) {
  for (const std::string_view key : keys) {
    if (!fields[key]) continue;
    fields[key].diagnostics().error(
        fields[key].at(), fmt::format("a test {} takes no `{}`", kind, key),
        "a test has `subject`, `resource` and `allow` or `deny`; or `subject`, `action`, `list` "
        "and `expect`; or `resource`, `action`, `who` and `expect`");
  }
}

void read_check(const Field& item, const Fields& fields, TestCase& test) {
  refuse_keys(fields, {"action", "expect"}, "without `list` or `who`");
  test.allow = fields["allow"].texts();
  test.deny = fields["deny"].texts();
  test.reason = fields["reason"].text();
  const auto is_blank = [](const Field& field) {
    return !field || (field.is(Node::Kind::kList) && field.node().children.empty());
  };
  if (is_blank(fields["allow"]) && is_blank(fields["deny"])) {
    item.diagnostics().error(item.at(), "the test asserts nothing",
                             "list actions in `allow` or `deny`");
  } else if (test.reason && is_blank(fields["deny"])) {
    item.diagnostics().error(test.reason->at, "the test has a `reason`, but denies nothing",
                             "list the denied actions in `deny`, or remove `reason`");
  }
}

TestCase read_test(const Field& item) {
  const Fields fields(item, "a test", kTestKeys);
  TestCase test;
  test.at = item.at();
  test.where = item.diagnostics().where(test.at);
  if (!item.is(Node::Kind::kMap)) return test;
  test.name = text_of(fields["name"]).value;
  test.context = fields["context"].properties();
  test.time = fields["time"].time();
  if (fields["list"]) {
    test.kind = Kind::kList;
    refuse_keys(fields, {"who", "resource", "allow", "deny", "reason"}, "with `list`");
  } else if (fields["who"]) {
    test.kind = Kind::kWho;
    refuse_keys(fields, {"subject", "allow", "deny", "reason"}, "with `who`");
  }
  if (test.kind != Kind::kWho) {
    test.subject = read_party(fields.required("subject"), test.subject_properties);
  }
  if (test.kind != Kind::kList) {
    test.resource = read_party(fields.required("resource"), test.resource_properties);
  }
  if (test.kind == Kind::kCheck) {
    read_check(item, fields, test);
  } else {
    test.type = text_of(fields[test.kind == Kind::kList ? "list" : "who"]);
    test.action = text_of(fields.required("action"));
    test.expect = fields.required("expect").texts();
  }
  return test;
}

}  // namespace

void read_tests(const Field& list, std::vector<TestCase>& tests) {
  for (const Field& item : list.items()) tests.push_back(read_test(item));
}

}  // namespace ambit::documents
