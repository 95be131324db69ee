#include <gtest/gtest.h>

#include "ambit/load.h"
#include "engine/change/apply.h"
#include "model/record_text.h"
#include "naive/comparison.h"
#include "naive/documents.h"
#include "naive/generator.h"
#include "naive/random_world.h"
#include "preview/brute_force.h"
#include "preview/mutations.h"

namespace ambit::testing {
namespace {

using admin::Caller;
using admin::Preview;
using naive::kBoundary;

constexpr std::uint64_t kSeeds = 16;

struct Change {
  std::string name;
  naive::World world;
  Snapshot before;
  Snapshot after;
  std::vector<model::Edit> edits{};
};

Snapshot load(const naive::World& world, naive::Random& random) {
  return load_documents(naive::write_documents(world, random.next())).snapshot;
}

// False if it finds no valid way.
bool mutate(Change& change, const Mutation& mutation, naive::Random& random) {
  for (int tries = 0; tries < 12; ++tries) try {
      naive::World world = change.world;
      mutation.apply(world, random);
      change.after = load(world, random);
      change.world = std::move(world);
      change.edits = admin::edits_between(change.before.state(), change.after.state());
      change.name.append(", ").append(mutation.name);
      return true;
    } catch (const LoadError&) {
      continue;
    } catch (const std::out_of_range&) {
      continue;
    }
  return false;
}

model::Records records_where(const Snapshot& snapshot,
                             const std::set<std::pair<model::RecordKind, std::string>>& keys) {
  model::Records records = engine::stored_records(snapshot.state());
  const auto keep = [&](auto& some, model::RecordKind kind) {
    std::erase_if(
        some, [&](const auto& record) { return !keys.contains({kind, model::key_of(record)}); });
  };
  keep(records.types, model::RecordKind::kType);
  keep(records.roles, model::RecordKind::kRole);
  keep(records.facts.entities, model::RecordKind::kEntity);
  keep(records.facts.grants, model::RecordKind::kGrant);
  keep(records.facts.rules, model::RecordKind::kRule);
  return records;
}

// The same state after, but numbered as a server has it.
void reach_by_patch(Change& change) {
  std::set<std::pair<model::RecordKind, std::string>> put;
  std::set<std::pair<model::RecordKind, std::string>> removed;
  for (const model::Edit& edit : change.edits)
    (edit.after.empty() ? removed : put).emplace(edit.kind, edit.key);
  model::Diagnostics diagnostics;
  diagnostics.add_file("patch");
  const model::Patch patch{records_where(change.after, put), records_where(change.before, removed)};
  change.after = Snapshot(engine::apply(change.before.state(), patch, diagnostics));
  ASSERT_FALSE(diagnostics.failed()) << change.name << diagnostics.sorted().front().to_string();
}

// By the kind of that number or, past the last, by several.
void mutate_in_turn(Change& change, std::size_t turn, naive::Random& random) {
  const bool alone = turn < mutations().size();
  for (std::size_t left = alone ? 1 : random.between(2, 6); left > 0; --left) {
    mutate(change, mutations()[alone ? turn : random.below(mutations().size())], random);
  }
}

// Each kind of edit alone, and then some together. Crowded worlds get a share of the kinds.
template <typename Visit>
void for_each_change(std::uint64_t usual_seeds, Visit visit) {
  for (const std::uint64_t seed : naive::seeds_to_run(usual_seeds)) {
    naive::Random random(seed);
    const naive::World world = naive::random_world(seed);
    const bool crowded = world.entities.size() > 55 || world.types.size() > 20;
    const Snapshot before = load(world, random);
    for (std::size_t turn = 0; turn < mutations().size() + 3; ++turn) {
      if (crowded && !random.percent(5)) continue;
      Change change{"AMBIT_SEED=" + std::to_string(seed), world, before, before};
      const bool alone = turn < mutations().size();
      mutate_in_turn(change, turn, random);
      if (change.edits.empty()) continue;
      if (random.percent(50)) reach_by_patch(change);
      SCOPED_TRACE(change.name);
      visit(change, alone ? mutations()[turn].name : "several", random);
      if (::testing::Test::HasFailure()) return;
    }
  }
}

Preview preview_of(const Change& change, const Caller& viewer,
                   const admin::PreviewOptions& options = {}) {
  return admin::preview(change.before.state(), change.after.state(), change.edits, viewer,
                        kBoundary, options);
}

BruteForce brute_force(const Change& change, const Caller& viewer) {
  return {change.before.state(), change.after.state(), viewer, kBoundary};
}

Properties random_properties(const naive::World& world, naive::Random& random) {
  Properties properties;
  for (const naive::Attribute& attribute : naive::usual_attributes()) {
    if (random.percent(80))
      properties.set(attribute.name, naive::random_value(world, attribute.kind, random));
  }
  return properties;
}

TEST(Preview, EqualsBruteForceAndForeseesOtherRequests) {
  std::set<std::string_view> with_effect;
  std::size_t cut_short = 0;
  const Caller viewer = Caller::the_operator();
  for_each_change(kSeeds, [&](const Change& change, std::string_view kind, naive::Random& random) {
    const BruteForce truth = brute_force(change, viewer);
    const Preview preview = preview_of(change, viewer);
    EXPECT_TRUE(preview.exact || preview.groups.size() == Preview::kGroups);
    EXPECT_EQ(truth.disagreement(preview), std::nullopt);
    if (!preview.groups.empty()) with_effect.insert(kind);

    const Preview hurried = preview_of(change, viewer, {.steps = random.below(1500)});
    EXPECT_EQ(truth.disagreement(hurried), std::nullopt) << "with a low bound of work";
    if (!hurried.exact && !hurried.groups.empty()) ++cut_short;

    std::array<Properties, 4> all;
    for (Properties& properties : all) properties = random_properties(change.world, random);
    EXPECT_EQ(truth.unforeseen({all.data(), &all[1], &all[2], &all[3], kBoundary}), std::nullopt);
  });
  if (naive::seeds_to_run(kSeeds).size() < kSeeds) return;
  EXPECT_GT(cut_short, 0U);
  for (const Mutation& mutation : mutations())
    EXPECT_TRUE(with_effect.contains(mutation.name)) << mutation.name;
}

TEST(Preview, TellsAViewerExactlyWhatTheyMayRead) {
  std::size_t partial = 0;
  for_each_change(12, [&](const Change& change, std::string_view, naive::Random& random) {
    const naive::Entities principals = naive::principals_of(change.world);
    if (principals.empty()) return;
    const Caller viewer{.ref = random.pick(principals)->id.ref(), .mfa = random.percent(50)};
    const Preview preview = preview_of(change, viewer);
    EXPECT_TRUE(preview.limited);
    EXPECT_EQ(brute_force(change, viewer).disagreement(preview), std::nullopt) << viewer.ref;
    Preview whole = preview_of(change, Caller::the_operator());
    whole.limited = true;
    if (!preview.groups.empty() && admin::to_json(whole) != admin::to_json(preview)) ++partial;
  });
  EXPECT_GT(partial, 0U);
}

TEST(BruteForce, CatchesPlantedFaults) {
  const Caller viewer = Caller::the_operator();
  std::size_t leaks_caught = 0;
  for_each_change(7, [&](Change change, std::string_view, naive::Random&) {
    const Preview sound = preview_of(change, viewer);
    if (sound.groups.empty() || !sound.exact) return;
    const BruteForce truth = brute_force(change, viewer);
    using Fault = void (*)(Preview::Group&);
    for (const Fault plant : std::initializer_list<Fault>{
             [](Preview::Group& group) { ++group.subjects; },
             [](Preview::Group& group) { --group.resources; },
             [](Preview::Group& group) { ++group.pairs; },
             [](Preview::Group& group) { group.actions.pop_back(); },
             [](Preview::Group& group) { group.examples.front().resource += "x"; }}) {
      Preview faulty = sound;
      plant(faulty.groups.back());
      EXPECT_NE(truth.disagreement(faulty), std::nullopt);
    }
    const Caller outsider{.ref = "user:outsider"};
    if (brute_force(change, outsider).disagreement(sound)) ++leaks_caught;
    // A preview that overlooks the edits narrows its work to nothing.
    change.edits.clear();
    EXPECT_NE(truth.disagreement(preview_of(change, viewer)), std::nullopt);
  });
  EXPECT_GT(leaks_caught, 0U);
}

}  // namespace
}  // namespace ambit::testing
