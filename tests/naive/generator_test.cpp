// Agreement means little if the worlds are dull. These hold the generator to what it promises.
#include <gtest/gtest.h>

#include <map>

#include "naive/documents.h"
#include "naive/evaluator.h"
#include "naive/random_world.h"

namespace ambit::naive {
namespace {

using Counts = std::map<std::string, std::size_t>;

std::size_t largest(const Counts& counts) {
  std::size_t most = 0;
  for (const auto& [key, count] : counts) most = std::max(most, count);
  return most;
}

// The largest value that `measure` gives for any of the first worlds.
template <typename Measure>
std::size_t peak(Measure measure) {
  static const std::vector<World> kWorlds = [] {
    std::vector<World> worlds(32);
    for (std::size_t seed = 0; seed < worlds.size(); ++seed) worlds[seed] = random_world(seed);
    return worlds;
  }();
  std::size_t most = 0;
  for (const World& world : kWorlds) {
    Counts counts;
    measure(world, counts);
    most = std::max(most, largest(counts));
  }
  return most;
}

TEST(Generator, MakesEveryReasonCommon) {
  const Strings fixed = {"granted", "no_grant",    "unknown_resource", "unknown_action",
                         "sealed",  "rule_denied", "inactive_subject", "no_rule"};
  Counts counts;
  std::size_t total = 0;
  for (std::uint64_t seed = 0; seed < 96; ++seed) {
    const World world = random_world(seed);
    for (const Question& question : random_questions(world, seed, 100)) {
      const std::string code = decide(world, question).code;
      ++counts[contains(fixed, code) ? code : "unmet"];
      ++total;
    }
  }
  EXPECT_EQ(counts.size(), fixed.size() + 1);
  EXPECT_GE(counts["granted"], total / 5);
  for (const auto& [code, count] : counts) {
    EXPECT_GE(count, total / 50) << code;
    RecordProperty(code, std::to_string(count) + " of " + std::to_string(total));
  }
}

TEST(Generator, MakesManyListingsThatAreNotEmpty) {
  std::size_t total = 0;
  std::size_t lists = 0;
  std::size_t whos = 0;
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    const World world = random_world(seed);
    for (const Question& question : random_questions(world, seed, 10)) {
      ++total;
      if (!list(world, question).empty()) ++lists;
      if (!who(world, question).empty()) ++whos;
    }
  }
  EXPECT_GE(lists, total / 4);
  EXPECT_GE(whos, total / 4);
}

TEST(Generator, CrowdsTheTree) {
  const auto groups = [](const World& world, Counts& counts) {
    for (const Entity& entity : world.entities) counts[entity.id.ref()] = entity.groups.size();
  };
  const auto depth = [](const World& world, Counts& counts) {
    for (const Entity& entity : world.entities) {
      counts[entity.id.ref()] = way_to_root(world, entity).size();
    }
  };
  const auto siblings = [](const World& world, Counts& counts) {
    for (const Entity& entity : world.entities) {
      if (entity.parent) ++counts[entity.id.type + " under " + entity.parent->ref()];
    }
  };
  EXPECT_GT(peak(groups), 10);
  EXPECT_GT(peak(depth), 20);
  EXPECT_GE(peak(siblings), 200);
}

TEST(Generator, CrowdsGrantsAndRules) {
  const auto at_one_target = [](const World& world, Counts& counts) {
    for (const Grant& grant : world.grants) ++counts[grant.at.ref()];
  };
  const auto to_one_grantee = [](const World& world, Counts& counts) {
    for (const Grant& grant : world.grants) {
      if (grant.to.id) ++counts[grant.to.id->ref() + " " + grant.to.holding];
    }
  };
  const auto on_one_resource = [](const World& world, Counts& counts) {
    for (const Rule& rule : world.rules) {
      if (!rule.resource.is_wildcard()) ++counts[rule.resource.ref()];
    }
  };
  EXPECT_GT(peak(at_one_target), 50);
  EXPECT_GT(peak(to_one_grantee), 50);
  EXPECT_GT(peak(on_one_resource), 50);
}

// A seed from a failed run must give the same world on any machine. The suite runs under both GCC
// and Clang; update the digest whenever the generator changes on purpose.
TEST(Generator, GivesTheSameBytesWithEveryCompiler) {
  std::uint64_t digest = 0;
  const auto absorb = [&](const std::string& bytes) {
    for (const char byte : bytes) digest = digest * 1'000'003 + static_cast<unsigned char>(byte);
  };
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    const World world = random_world(seed);
    for (const Document& document : write_documents(world, seed)) absorb(document.bytes);
    for (const Question& question : random_questions(world, seed, 100)) {
      absorb(question.to_string());
    }
  }
  EXPECT_EQ(digest, 15699243542106570651U);
}

TEST(ConditionText, HasOnlyTheParenthesesThatTheGrammarNeeds) {
  const Condition flag{.op = Operator::kName, .name = {"context", "a"}};
  const auto join = [](Operator op, std::vector<Condition> operands) {
    return Condition{.op = op, .operands = std::move(operands)};
  };
  const Condition either = join(Operator::kOr, {flag, join(Operator::kAnd, {flag, flag})});
  EXPECT_EQ(minimal_text(either), "context.a || context.a && context.a");
  const Condition same = join(Operator::kEqual, {join(Operator::kNot, {flag}), flag});
  EXPECT_EQ(minimal_text(join(Operator::kNot, {same})), "!(!context.a == context.a)");
}

}  // namespace
}  // namespace ambit::naive
