#include <fmt/format.h>

#include "unit/loading.h"

namespace ambit::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::vector<std::string> faults_in(const std::string& yaml) {
  return faults_of({{"a.yaml", yaml}});
}

std::string chain_of_sites(std::size_t depth) {
  std::string yaml = R"(
types: {user: {principal: true}, site: {parents: [platform, site]}}
roles: {r: {permissions: [{types: all, actions: all}]}}
grants: [{to: user:u, role: r, at: site:20}]
entities:
- {id: user:u}
- {id: site:1}
)";
  for (std::size_t i = 2; i <= depth; ++i)
    yaml += fmt::format("- {{id: site:{}, parent: site:{}}}\n", i, i - 1);
  return yaml;
}

std::string numbered(std::size_t count, std::string_view pattern) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i, i + 1);
  return text;
}

TEST(Limits, ATreeMayBeAsDeepAsStatedAndNoDeeper) {
  const Snapshot snapshot = load(chain_of_sites(limits::kTreeDepth));
  EXPECT_TRUE(snapshot.check({"user:u", "read", fmt::format("site:{}", limits::kTreeDepth)}));
  EXPECT_EQ(snapshot.list({"user:u", "read", "site"}).ids.size(), limits::kTreeDepth - 19);
  const ActionFinding finding = snapshot.explain({"user:u", "read", "site:4000"}).actions.at(0);
  EXPECT_TRUE(finding.truncated);
  EXPECT_EQ(finding.grants.at(0).way.size(), limits::kFindings + 1);
  EXPECT_THAT(faults_in(chain_of_sites(limits::kTreeDepth + 1)),
              only("more than 4096 levels deep"));
}

TEST(Limits, AnIdMayBeAsLongAsStatedAndNoLonger) {
  const auto with_id = [](std::size_t size) {
    return faults_in("types: {a: {}}\nentities:\n- id: a:" + std::string(size, 'x'));
  };
  EXPECT_THAT(with_id(limits::kIdBytes), IsEmpty());
  EXPECT_THAT(with_id(limits::kIdBytes + 1), only("longer than 1,024 bytes"));
}

TEST(Limits, DeepNestingIsRefusedInEveryFormat) {
  for (const char* name : {"a.yaml", "a.json", "a.jsonl"}) {
    EXPECT_THAT(faults_of({{name, repeated("[", 100'000) + repeated("]", 100'000)}}),
                only("nested more than 64 deep"))
        << name;
  }
  EXPECT_THAT(faults_in("a0: &a0 []\n" + numbered(100, "a{1}: &a{1} [*a{0}]\n")),
              only("nested more than 64 deep"));
}

TEST(Limits, AliasesCannotExpandWithoutBound) {
  EXPECT_THAT(faults_in("a0: &a0 x\n" + numbered(30, "a{1}: &a{1} [*a{0}, *a{0}, *a{0}, *a{0}]\n")),
              only("aliases expand"));
  EXPECT_THAT(
      faults_in("a: &a " + std::string(1 << 20, 'x') + "\nb: [" + repeated("*a, ", 100) + "]"),
      only("aliases expand"));
  EXPECT_THAT(faults_in("a: &a [*a]"), only("has no anchor"));
}

TEST(Limits, AModelMayNotGrowWithoutBound) {
  EXPECT_THAT(faults_in("types:\n" + numbered(limits::kTypes, "  t{}:\n")),
              only("more than 1024 types"));
  EXPECT_THAT(
      faults_in("types: {a: {actions: [" + numbered(limits::kActionsPerType, "a{}, ") + "]}}"),
      only("more than 256 actions"));
  EXPECT_THAT(faults_in("roles:\n  r5000:\n" + numbered(5000, "  r{}: {{includes: [r{}]}}\n")),
              Contains(HasSubstr("a chain of more than 1024 roles")));
}

TEST(Limits, ErrorsPastTheLimitAreCounted) {
  const std::vector<std::string> faults =
      faults_of({{"a.jsonl", repeated("[]\n", limits::kDiagnostics + 7)}});
  EXPECT_EQ(faults.size(), limits::kDiagnostics + 1);
  EXPECT_THAT(faults.back(), HasSubstr("7 more errors are not listed"));
}

}  // namespace
}  // namespace ambit::testing
