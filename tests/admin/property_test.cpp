#include <fmt/format.h>

#include "admin/delegates.h"
#include "admin/ledger.h"
#include "admin/plan.h"
#include "admin/promise.h"
#include "admin/random_change.h"
#include "engine/change/ties.h"
#include "naive/comparison.h"
#include "preview/brute_force.h"
#include "unit/loading.h"

namespace ambit::testing {
namespace {

using admin::Caller;

std::optional<admin::Plan> attempt(const Snapshot& world, model::Change change,
                                   const Caller& caller) {
  try {
    return admin::plan(world.state(), std::move(change), caller, {kNow});
  } catch (const admin::Refusal&) {
    return std::nullopt;
  }
}

std::string story(const Caller& caller, const admin::Plan& plan, const Ledger& ledger) {
  std::string text = ledger.json_lines() + "are the records after this change by " + caller.ref;
  for (const model::Edit& edit : plan.edits)
    text += fmt::format("\n  {} {} -> {}", edit.key, edit.before, edit.after);
  return text;
}

Caller random_caller(const engine::State& state, naive::Random& random) {
  std::vector<std::string> refs;
  for (const engine::EntityId id : engine::subtree_of(state, engine::kRoot)) {
    if (state.type_of(id).principal) refs.push_back(state.ref(id).to_string());
  }
  return refs.empty() ? Caller()
                      : Caller{random.pick(refs), random.percent(90), random.percent(10)};
}

// Every other seed takes a preset.
Snapshot first_world(std::uint64_t seed) {
  if (seed % 2 == 0) return load(kDelegates);
  return load_documents(preset_documents(preset_names().at(seed / 2 % preset_names().size())))
      .snapshot;
}

// What is wrong with the first faulty change that is accepted. It counts those that are.
std::optional<std::string> run_principals(std::uint64_t seed, std::size_t& accepted) {
  naive::Random random(seed);
  Snapshot world = first_world(seed);
  Ledger ledger(world.state());
  for (int step = 0; step < 300; ++step) {
    const Caller caller = random_caller(world.state(), random);
    const auto plan = attempt(world, random_change(world.state(), caller.ref, random), caller);
    if (!plan || plan->edits.empty()) continue;
    ++accepted;
    const Snapshot after(plan->after);
    std::optional<std::string> fault = ledger.enter(plan->edits);
    if (!fault) fault = find_escalation(world, after, plan->edits, caller);
    if (!fault) fault = ledger.difference_from(after.state());
    const Caller viewer = accepted % 2 == 0 ? caller : Caller::the_operator();
    if (!fault) fault = preview_fault(world.state(), after.state(), plan->edits, viewer, kNow);
    if (fault) return story(caller, *plan, ledger) + "\n" + *fault;
    world = after;
  }
  return std::nullopt;
}

TEST(RandomPrincipals, KeepThePromiseThePreviewAndTheIndexes) {
  const std::vector<std::uint64_t> seeds = naive::seeds_to_run(12);
  std::size_t accepted = 0;
  for (const std::uint64_t seed : seeds) {
    const std::optional<std::string> fault = run_principals(seed, accepted);
    ASSERT_FALSE(fault) << *fault << "\nAMBIT_SEED=" << seed;
  }
  RecordProperty("accepted", static_cast<int>(accepted));
  EXPECT_GT(accepted, 5 * seeds.size());
}

TEST(RandomPrincipals, AreCaughtWhenTheirRightsGoUnchecked) {
  naive::Random random(1);
  const Snapshot world = load(kDelegates);
  std::set<model::RecordKind> caught;
  for (int step = 0; step < 400; ++step) {
    const Caller caller = random_caller(world.state(), random);
    const auto plan =
        attempt(world, random_change(world.state(), caller.ref, random), Caller::the_operator());
    if (plan && plan->edits.size() == 1 &&
        find_escalation(world, Snapshot(plan->after), plan->edits, caller)) {
      caught.insert(plan->edits.front().kind);
    }
  }
  EXPECT_THAT(caught,
              ::testing::IsSupersetOf({model::RecordKind::kEntity, model::RecordKind::kGrant,
                                       model::RecordKind::kRule}));
}

TEST(RandomWorlds, ChangedInStepsEqualThoseLoadedAfresh) {
  const Caller caller = Caller::the_operator();
  for (const std::uint64_t seed : naive::seeds_to_run(12)) {
    naive::Random random(seed);
    const Snapshot first = naive::make_trial(seed).snapshot;
    const Ledger untouched(first.state());
    Snapshot world = first;
    Ledger ledger = untouched;
    for (int step = 1; step <= 60; ++step) {
      const auto plan = attempt(world, random_change(world.state(), "", random), caller);
      if (!plan) continue;
      world = Snapshot(plan->after);
      std::optional<std::string> fault = ledger.enter(plan->edits);
      if (!fault && step % 4 == 0) fault = ledger.difference_from(world.state());
      ASSERT_FALSE(fault) << story(caller, *plan, ledger) << "\n"
                          << *fault << "\nAMBIT_SEED=" << seed;
    }
    ASSERT_NE(ledger.json_lines(), untouched.json_lines()) << seed;
    ASSERT_EQ(untouched.difference_from(first.state()), std::nullopt) << seed;
  }
}

}  // namespace
}  // namespace ambit::testing
