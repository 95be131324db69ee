#include <algorithm>
#include <map>

#include "engine/state.h"
#include "naive/evaluator.h"
#include "queries/scenes.h"
#include "unit/loading.h"

namespace ambit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

bool is_the(const naive::Grant& grant, const GrantRecord& record) {
  return (grant.to.id ? grant.to.id->ref() : "anyone") == record.to &&
         grant.to.holding == record.holding && grant.role == record.role &&
         grant.at.ref() == record.at;
}

// Asks the naive evaluator whether the world's grants give the action, when only some are kept.
template <typename Keep>
bool granted_with(naive::World world, naive::Question question, const std::string& action,
                  Keep keep) {
  std::erase_if(world.grants, [&](const naive::Grant& grant) { return !keep(grant); });
  for (naive::Entity& entity : world.entities) entity.ruled.clear();
  question.action = action;
  return naive::decide(world, question).allowed;
}

void expect_grants_are_the_cause(const naive::World& world, const naive::Question& question,
                                 const ActionFinding& finding) {
  const GrantFinding& first = finding.grants.front();
  EXPECT_TRUE(granted_with(world, question, finding.action, [&](const naive::Grant& grant) {
    return is_the(grant, first.grant) ||
           std::ranges::any_of(first.held, [&](const auto& held) { return is_the(grant, held); });
  }));
  EXPECT_TRUE(finding.truncated ||
              !granted_with(world, question, finding.action, [&](const naive::Grant& grant) {
                return std::ranges::none_of(finding.grants, [&](const GrantFinding& found) {
                  return is_the(grant, found.grant);
                });
              }));
}

void expect_findings_bear_out_the_reason(const ActionFinding& finding) {
  const Reason reason = finding.decision.reason();
  const auto missed_only_by = [&](Obstacle obstacle) {
    return std::ranges::any_of(finding.near_misses, [&](const GrantFinding& miss) {
      return miss.obstacles == std::vector{obstacle};
    });
  };
  EXPECT_EQ(!finding.grants.empty(), finding.failed_step.value_or(Step::kRules) == Step::kRules);
  EXPECT_TRUE(reason != Reason::kSealed || missed_only_by(Obstacle::kSealed));
  EXPECT_TRUE(reason != Reason::kNoGrant || !missed_only_by(Obstacle::kSealed));
  EXPECT_TRUE(reason != Reason::kUnmet || missed_only_by(Obstacle::kRoleCondition));
  const auto refusing = std::ranges::find(finding.scopes, false, &ScopeFinding::allows);
  EXPECT_EQ(refusing != finding.scopes.end(), finding.failed_step == Step::kRules);
  EXPECT_EQ(refusing != finding.scopes.end() && refusing->winner, reason == Reason::kRuleDenied);
  for (const ScopeFinding& scope : finding.scopes)
    EXPECT_EQ(scope.allows, scope.winner && scope.winner->allows);
  for (const auto* list : {&finding.grants, &finding.near_misses}) {
    for (const GrantFinding& found : *list) {
      EXPECT_EQ(found.way.back(), found.grant.at);
      EXPECT_NE(found.permission_role, "");
      EXPECT_EQ(found.seal.empty(), std::ranges::count(found.obstacles, Obstacle::kSealed) == 0);
    }
  }
}

TEST(Explain, AgreesWithCheckAndCitesTheGrantsThatMatter) {
  for (const Scene& scene : scenes()) {
    for (const naive::Question& question : scene.questions) {
      Request request = question.request();
      const Explanation explanation = scene.snapshot.explain(request);
      EXPECT_EQ(explanation.decision.code(), scene.snapshot.check(request).code());
      EXPECT_GE(explanation.sentences.size(), 2U);
      for (const ActionFinding& finding : explanation.actions) {
        request.action = finding.action;
        EXPECT_EQ(finding.decision.code(), scene.snapshot.check(request).code());
        expect_findings_bear_out_the_reason(finding);
        if (scene.world && !finding.grants.empty())
          expect_grants_are_the_cause(*scene.world, question, finding);
      }
      ASSERT_FALSE(HasFailure()) << scene.name << ' ' << question.to_string() << '\n'
                                 << to_json(explanation);
    }
  }
}

using Allowed = std::map<std::string, std::vector<std::string>>;

Allowed walk_summary(const Snapshot& snapshot, SummaryQuery query) {
  Allowed allowed;
  std::string last;
  for (bool more = true; more;) {
    query.page = {last, 7};
    const Summary summary = snapshot.summary(query);
    for (const Summary::Entry& entry : summary.entries) {
      for (const ActionFinding& finding : entry.actions) {
        if (finding.decision.allowed()) allowed[entry.ref].push_back(finding.action);
      }
    }
    more = summary.more;
    if (more) last = summary.entries.at(6).ref;
  }
  query.page = {.limit = 0, .total = true};
  EXPECT_EQ(snapshot.summary(query).total, allowed.size());
  return allowed;
}

// With each stored entity in turn on one side of the request.
Allowed check_all(const Snapshot& snapshot, Request request, Ref Request::* side) {
  const engine::State& state = snapshot.state();
  Allowed allowed;
  for (engine::EntityId id = 0; id < state.entities.size(); ++id) {
    request.*side = state.ref(id);
    const model::TypeId type = state.schema->find(request.resource.type);
    if (type == model::kNoType || (side == &Request::subject && !state.type_of(id).principal))
      continue;
    for (model::ActionId action = 0; action < (*state.schema)[type].action_count; ++action) {
      request.action = (*state.schema)[type].action_name(action);
      if (snapshot.check(request)) allowed[state.ref(id).to_string()].emplace_back(request.action);
    }
  }
  return allowed;
}

TEST(Summary, AgreesWithCheckOnBothSides) {
  for (const Scene& scene : scenes()) {
    for (std::size_t i = 0; i < scene.questions.size(); i += scene.world ? 27U : 5U) {
      const Request request = scene.questions[i].request();
      ASSERT_EQ(walk_summary(scene.snapshot, {.subject = request.subject, .given = request.given}),
                check_all(scene.snapshot, request, &Request::resource))
          << scene.name << ' ' << scene.questions[i].to_string();
      ASSERT_EQ(
          walk_summary(scene.snapshot, {.resource = request.resource, .given = request.given}),
          check_all(scene.snapshot, request, &Request::subject))
          << scene.name << ' ' << scene.questions[i].to_string();
    }
  }
}

const char* const kPlant = R"(
types:
  user: {principal: true, parents: [platform, tenant]}
  team: {parents: [tenant], members: [user]}
  tenant: {scope: true, sealed: true}
  site: {scope: true, parents: [tenant]}
  valve: {parents: [site], actions: [open], attrs: {locked: bool}}
roles:
  viewer: {permissions: [{types: [valve], actions: [read]}]}
  operator:
    includes: [viewer]
    permissions: [{types: [valve], actions: [open], when: "!resource.locked"}]
  helpdesk: {permissions: [{types: [tenant], actions: [decide]}, {types: [valve], actions: [read]}]}
  admin: {permissions: [{types: all, actions: all}]}
entities:
  - {id: tenant:acme, name: Acme, ruled: [valve]}
  - {id: site:secret, parent: tenant:acme, name: Hidden site}
  - {id: site:open, parent: tenant:acme}
  - {id: team:night, parent: tenant:acme, name: Night shift}
  - {id: user:op, parent: tenant:acme, name: Operator, groups: [team:night]}
  - {id: user:guest, parent: tenant:acme}
  - {id: user:help, parent: tenant:acme}
  - {id: user:admin, parent: tenant:acme}
  - {id: user:staff}
  - {id: valve:free, parent: site:secret, attrs: {locked: false}}
  - {id: valve:main, parent: site:secret, attrs: {locked: false}}
  - {id: valve:stuck, parent: site:secret, attrs: {locked: true}}
grants:
  - {to: team:night, role: operator, at: tenant:acme}
  - {to: user:guest, role: viewer, at: site:secret, until: 2001-01-01T00:00:00Z}
  - {to: user:guest, role: admin, at: site:open}
  - {to: user:help, role: helpdesk, at: tenant:acme}
  - {to: user:admin, role: admin, at: tenant:acme}
  - {to: user:staff, role: operator}
rules:
  - {at: tenant:acme, effect: allow, who: "user:*", actions: all, resource: "valve:*"}
  - {at: tenant:acme, effect: deny, who: team:night, actions: [open], resource: valve:main}
)";

std::vector<std::string> words(const Request& request, const std::optional<Viewer>& viewer = {}) {
  return load(kPlant).explain(request, viewer).sentences;
}

TEST(Explain, TellsAnAllowInSentences) {
  EXPECT_THAT(
      words({"user:op", "read", "valve:free"}),
      ElementsAre(
          "Operator (user:op) may read valve:free.",
          "They have `read` from the role `operator` at Acme (tenant:acme), granted to the group "
          "Night shift (team:night); it brings the role `viewer`.",
          "They are a member of Night shift (team:night).",
          "The grant reaches it this way: Acme (tenant:acme) > Hidden site (site:secret) > "
          "valve:free.",
          "In Acme (tenant:acme), the rule that allows it for every user on every valve decides."));
}

TEST(Explain, NamesTheNearMissesAndTheRulesThatLost) {
  EXPECT_THAT(words({"user:guest", "read", "valve:free"}).back(),
              HasSubstr("but it expired at 2001-01-01T00:00:00Z"));
  EXPECT_THAT(words({"user:staff", "read", "valve:free"}).back(),
              HasSubstr("but Acme (tenant:acme) is sealed"));
  EXPECT_THAT(words({"user:op", "open", "valve:stuck"}).back(),
              HasSubstr("but the condition `!resource.locked` is not met"));
  const ScopeFinding scope =
      load(kPlant).explain({"user:op", "open", "valve:main"}).actions.at(0).scopes.at(0);
  EXPECT_EQ(scope.winner, (RuleRecord{.at = "tenant:acme",
                                      .who = "team:night",
                                      .actions = {"open"},
                                      .resource = "valve:main"}));
  ASSERT_EQ(scope.losers.size(), 1U);
  EXPECT_EQ(scope.losers[0].who, "user:*");
}

TEST(Explain, ShowsAViewerOnlyTheRecordsThatTheyMaySee) {
  const Snapshot snapshot = load(kPlant);
  const Request request{"user:op", "open", "valve:main"};
  EXPECT_EQ(to_json(snapshot.explain(request, Viewer{"user:admin"})),
            to_json(snapshot.explain(request)));
  const std::string own = to_json(snapshot.explain(request, Viewer{"user:op"}));
  EXPECT_THAT(own, HasSubstr("team:night"));
  for (const char* hidden : {"site:secret", "Hidden", "Acme", "Night shift", "user:*", "\"deny\""})
    EXPECT_THAT(own, Not(HasSubstr(hidden)));
  const std::string helped = to_json(snapshot.explain(request, Viewer{"user:help"}));
  EXPECT_THAT(helped, HasSubstr("rule_denied"));
  for (const char* hidden : {"site:", "team:", "tenant:", "perator", "user:*"})
    EXPECT_THAT(helped, Not(HasSubstr(hidden)));
}

TEST(Explain, DoesNotTellAViewerAnAbsentResourceFromAnUnreadableOne) {
  const Snapshot with = load(kPlant);
  std::string facts = kPlant;
  const Snapshot without = load(facts.replace(facts.find("valve:free"), 10, "valve:else"));
  const Properties claimed = {{"parent", "site:open"}};
  for (const Snapshot* snapshot : {&with, &without}) {
    EXPECT_THROW(
        snapshot->explain({"user:op", "read", "valve:free", {.resource_properties = &claimed}},
                          Viewer{"user:guest"}),
        Forbidden);
  }
  for (const char* subject : {"user:guest", "user:staff", "user:nobody"}) {
    const Request request{subject, "read", "valve:free", {.resource_properties = &claimed}};
    EXPECT_EQ(to_json(with.explain(request, Viewer{subject})),
              to_json(without.explain(request, Viewer{subject})));
    EXPECT_THROW(with.explain({"user:op", "read", "valve:free"}, Viewer{subject}), Forbidden);
    EXPECT_THROW(without.explain({"user:op", "read", "valve:free"}, Viewer{subject}), Forbidden);
  }
}

}  // namespace
}  // namespace ambit::testing
