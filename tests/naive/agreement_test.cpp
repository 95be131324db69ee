#include <gtest/gtest.h>

#include "naive/comparison.h"

namespace ambit::naive {
namespace {

constexpr std::uint64_t kUsualSeeds = 112;

// Stops at the first world with a disagreement, since one fault would show in many.
template <typename Compare>
void expect_agreement(Compare compare) {
  const std::vector<std::uint64_t> seeds = seeds_to_run(kUsualSeeds);
  ASSERT_FALSE(seeds.empty());
  for (const std::uint64_t seed : seeds) {
    const Disagreement disagreement = compare(make_trial(seed));
    ASSERT_FALSE(disagreement.has_value()) << *disagreement;
  }
}

TEST(Agreement, CheckGivesTheNaiveDecisionAndReason) {
  expect_agreement([](const Trial& trial) { return compare_checks(trial); });
}

TEST(Agreement, BatchEqualsItsSingles) { expect_agreement(compare_batches); }

TEST(Agreement, ListIsEveryAllowedEntityInByteOrder) {
  expect_agreement([](const Trial& trial) { return compare_lists(trial); });
}

TEST(Agreement, WhoIsEveryAllowedPrincipalInByteOrder) {
  expect_agreement([](const Trial& trial) { return compare_whos(trial); });
}

// The faults that no usual seed exposes. One counts as caught only in a world where the true
// evaluator agrees with the engine.
Strings faults_missed(Disagreement (*compare)(const Trial&, Fault), std::vector<NamedFault> left) {
  for (std::uint64_t seed = 0; seed < kUsualSeeds && !left.empty(); ++seed) {
    const Trial trial = make_trial(seed);
    if (compare(trial, Fault::kNone)) continue;
    std::erase_if(left, [&](NamedFault each) { return compare(trial, each.fault).has_value(); });
  }
  Strings names;
  for (const NamedFault& each : left) names.emplace_back(each.name);
  return names;
}

TEST(PlantedFaults, ComparingChecksCatchesEveryOne) {
  EXPECT_EQ(faults_missed(compare_checks, {kFaults.begin(), kFaults.end()}), Strings{});
}

TEST(PlantedFaults, ComparingListsAndWhosCatchesOneOfEachStep) {
  const std::vector<NamedFault> faults = {{Fault::kSuspensionNotInherited, "subjects"},
                                          {Fault::kBelowCoversTarget, "grants"},
                                          {Fault::kNotUnknownIsTrue, "conditions"},
                                          {Fault::kAllowBeatsDeny, "rules"}};
  EXPECT_EQ(faults_missed(compare_lists, faults), Strings{});
  EXPECT_EQ(faults_missed(compare_whos, faults), Strings{});
}

TEST(PlantedFaults, DisagreementSaysHowToRepeatIt) {
  Trial trial = make_trial(7);
  trial.snapshot = Snapshot();
  const std::string message = compare_checks(trial).value_or("");
  for (const char* part : {R"(check {"subject")", "engine:", "AMBIT_SEED=7 AMBIT_DUMP="}) {
    EXPECT_NE(message.find(part), std::string::npos) << message;
  }
}

}  // namespace
}  // namespace ambit::naive
