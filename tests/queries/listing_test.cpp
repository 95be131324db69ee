#include <fmt/format.h>

#include <algorithm>

#include "engine/state.h"
#include "naive/random.h"
#include "queries/scenes.h"
#include "unit/loading.h"

namespace ambit::testing {
namespace {

using engine::EntityId;
using Ids = std::vector<std::string>;
using ::testing::ElementsAre;

// All pages, each of which must be full if more follow and must give the same total.
template <typename Query>
Ids walk(const Snapshot& snapshot, Listing (Snapshot::*ask)(const Query&) const, Query query,
         std::size_t limit) {
  Ids all;
  std::vector<std::size_t> totals;
  for (bool more = true; more;) {
    const std::string last = all.empty() ? "" : all.back();
    query.page = {last, limit, true};
    const Listing page = (snapshot.*ask)(query);
    more = page.more && !page.ids.empty();
    EXPECT_TRUE(page.more ? page.ids.size() == limit : all.empty() || !page.ids.empty());
    all.insert(all.end(), page.ids.begin(), page.ids.end());
    totals.push_back(page.total.value());
  }
  EXPECT_THAT(totals, ::testing::Each(all.size()));
  return all;
}

template <typename Keep>
Ids ids_where(const engine::State& state, std::string_view type, Keep keep) {
  Ids ids;
  for (EntityId id = 0; id < state.entities.size(); ++id) {
    if (state.type_of(id).name == type && keep(id)) ids.emplace_back(state.entities.id_text(id));
  }
  std::ranges::sort(ids);
  return ids;
}

bool allows(const Snapshot& snapshot, Request request, Ref Request::* side, EntityId id) {
  request.*side = snapshot.state().ref(id);
  return snapshot.check(request).allowed();
}

TEST(List, AgreesWithCheckInEveryScopeAndPageSize) {
  naive::Random random(1);
  std::size_t results = 0;
  for (const Scene& scene : scenes()) {
    const engine::State& state = scene.snapshot.state();
    for (const naive::Question& question : scene.questions) {
      ListQuery query = question.list_query();
      // Mostly a scope somewhere above the resource.
      EntityId scope = state.find(question.request().resource);
      if (scope == engine::kNoEntity || random.percent(10))
        scope = static_cast<EntityId>(random.below(state.entities.size()));
      while (scope != engine::kRoot && random.percent(60)) scope = state.entities[scope].parent;
      if (random.percent(70)) query.within = state.ref(scope);
      query.direct = query.within && random.percent(40);
      const Ids expected = ids_where(state, query.type, [&](EntityId id) {
        const EntityId parent = state.entities[id].parent;
        const bool inside =
            query.direct ? parent == scope : state.entities.is_at_or_beneath(parent, scope);
        return (inside || !query.within) &&
               allows(scene.snapshot, question.request(), &Request::resource, id);
      });
      results += expected.size();
      ASSERT_EQ(walk(scene.snapshot, &Snapshot::list, query, 1 + random.below(1 + expected.size())),
                expected)
          << scene.name << ' ' << question.to_string() << " within "
          << state.ref(scope).to_string();
    }
  }
  EXPECT_GT(results, 500U);
}

TEST(Who, AgreesWithCheckInEveryPageSize) {
  naive::Random random(2);
  for (const Scene& scene : scenes()) {
    const engine::State& state = scene.snapshot.state();
    for (const naive::Question& question : scene.questions) {
      const Ids expected = ids_where(state, question.subject.type, [&](EntityId id) {
        return state.type_of(id).principal &&
               allows(scene.snapshot, question.request(), &Request::subject, id);
      });
      ASSERT_EQ(walk(scene.snapshot, &Snapshot::who, question.who_query(),
                     1 + random.below(1 + expected.size())),
                expected)
          << scene.name << ' ' << question.to_string();
    }
  }
}

TEST(Actions, AgreeWithCheckInEveryPageSize) {
  naive::Random random(3);
  for (const Scene& scene : scenes()) {
    const model::Schema& schema = *scene.snapshot.state().schema;
    for (const naive::Question& question : scene.questions) {
      Request request = question.request();
      const model::TypeId type = schema.find(request.resource.type);
      Ids expected = type == model::kNoType ? Ids() : schema[type].verbs.names();
      std::erase_if(expected, [&](const std::string& action) {
        request.action = action;
        return !scene.snapshot.check(request).allowed();
      });
      Ids found = walk(scene.snapshot, &Snapshot::actions,
                       {request.subject, request.resource, request.given},
                       1 + random.below(1 + expected.size()));
      std::ranges::sort(expected);
      std::ranges::sort(found);
      ASSERT_EQ(found, expected) << scene.name << ' ' << question.to_string();
    }
  }
}

// Each device is reached three ways: through its site, its group and its tenant.
Snapshot fleet_of(const Ids& devices, const std::string& more = "{}") {
  std::string lines;
  for (const std::string& id : devices) {
    lines +=
        fmt::format(
            R"({{"entities": [{{"id": "device:{}", "parent": "site:s", "groups": ["rack:r"]}}]}})",
            id) +
        "\n";
  }
  const char* model = R"(
types:
  user: {principal: true}
  tenant: {scope: true}
  site: {parents: [tenant]}
  rack: {parents: [site], members: [device]}
  device: {parents: [site]}
roles: {viewer: {permissions: [{types: [device], actions: [read]}]}}
entities: [{id: user:u}, {id: tenant:t}, {id: site:s, parent: tenant:t}, {id: rack:r, parent: site:s}]
grants: [{to: user:u, role: viewer, at: tenant:t}, {to: user:u, role: viewer, at: site:s}, {to: anyone, role: viewer, at: rack:r}]
)";
  return load_documents({{"model.yaml", model}, {"data.jsonl", lines}, {"more.yaml", more}})
      .snapshot;
}

TEST(List, LosesAndRepeatsNothingAroundSixteenBits) {
  Ids devices;
  for (std::size_t i = 0; i < 65'537; ++i) devices.push_back(fmt::format("{:05}", i));
  const Snapshot snapshot = fleet_of(devices);
  for (const std::size_t limit : {32'768U, 65'535U, 65'536U, 65'537U}) {
    EXPECT_TRUE(walk(snapshot, &Snapshot::list, {"user:u", "read", "device"}, limit) == devices)
        << limit;
    EXPECT_TRUE(walk(snapshot, &Snapshot::list, {"user:stranger", "read", "device"}, limit) ==
                devices)
        << limit;
  }
}

TEST(List, ResumesOnOtherFactsWithoutRepeatingOrSkipping) {
  const Listing first =
      fleet_of({"b", "d", "f", "h"})
          .list({.subject = "user:u", .action = "read", .type = "device", .page = {.limit = 2}});
  ASSERT_THAT(first.ids, ElementsAre("b", "d"));
  // The cursor's own entity has gone, and others have come on both sides of it.
  const Snapshot changed = fleet_of({"a", "b", "c", "e", "f", "h"});
  EXPECT_THAT(
      changed.list({.subject = "user:u", .action = "read", .type = "device", .page = {"d"}}).ids,
      ElementsAre("e", "f", "h"));
}

TEST(List, HonoursABroadDeny) {
  const Snapshot snapshot = fleet_of({"a", "b"}, R"(
entities: [{id: platform:root, ruled: [device]}]
rules:
  - {at: platform:root, effect: deny, who: anyone, actions: all, resource: "device:*"}
  - {at: platform:root, effect: allow, who: user:u, actions: all, resource: device:b}
)");
  EXPECT_THAT(snapshot.list({"user:u", "read", "device"}).ids, ElementsAre("b"));
}

TEST(List, MatchesAPieceOfTheNameOrIdInAnyCase) {
  const Snapshot snapshot = fleet_of(
      {"Pump-1", "100%", "fan"}, "entities: [{id: device:x, parent: site:s, name: Große PUMPE}]");
  const auto matching = [&](std::string_view text) {
    return walk(snapshot, &Snapshot::list,
                {.subject = "user:u", .action = "read", .type = "device", .matching = text}, 1);
  };
  EXPECT_THAT(matching("pump"), ElementsAre("Pump-1", "x"));
  EXPECT_THAT(matching("GROSSE"), ElementsAre("x"));
  EXPECT_THAT(matching("%"), ElementsAre("100%"));
  EXPECT_THAT(matching("\xc3"), ElementsAre());
}

TEST(List, IsEmptyWithinAnEntityThatIsNotStored) {
  EXPECT_THAT(
      fleet_of({"a"})
          .list({.subject = "user:u", .action = "read", .type = "device", .within = "site:gone"})
          .ids,
      ElementsAre());
}

}  // namespace
}  // namespace ambit::testing
