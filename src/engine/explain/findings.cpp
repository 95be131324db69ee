#include "engine/explain/findings.h"

#include <algorithm>
#include <array>
#include <set>

#include "engine/decide/decide.h"
#include "engine/decide/grant_step.h"
#include "engine/decide/rule_step.h"
#include "engine/explain/records.h"

namespace ambit::engine {
namespace {

constexpr std::array<std::pair<Obstacles, Obstacle>, 5> kObstacles = {{
    {kExpired, Obstacle::kExpired},
    {kTargetSuspended, Obstacle::kSuspended},
    {kSeal, Obstacle::kSealed},
    {kRoleWhen, Obstacle::kRoleCondition},
    {kPermissionWhen, Obstacle::kPermissionCondition},
}};

std::optional<Step> failed_step(Reason reason) {
  switch (reason) {
    case Reason::kGranted:
      return std::nullopt;
    case Reason::kUnknownAction:
      return Step::kAction;
    case Reason::kUnknownResource:
      return Step::kResource;
    case Reason::kInactiveSubject:
      return Step::kSubject;
    case Reason::kRuleDenied:
    case Reason::kNoRule:
      return Step::kRules;
    default:
      return Step::kGrants;
  }
}

class Inquiry {
 public:
  Inquiry(const Question& question, const Sight& sight)
      : question_(question), state_(question.state), sight_(sight) {}

  ActionFinding run() && {
    found_.action = question_.resource.type->action_name(question_.action);
    found_.decision = decide(question_);
    found_.failed_step = failed_step(found_.decision.reason());
    const Step last = found_.failed_step.value_or(Step::kRules);
    if (last == Step::kSubject) find_suspension();
    if (last >= Step::kGrants) find_grants();
    if (last == Step::kRules) find_scopes();
    return std::move(found_);
  }

 private:
  std::string ref(EntityId id) const { return state_.ref(id).to_string(); }

  template <typename Item>
  bool has_room(const std::vector<Item>& items) {
    if (items.size() >= limits::kFindings) found_.truncated = true;
    return items.size() < limits::kFindings;
  }

  void find_suspension() {
    EntityId id = state_.find(question_.subject.ref());
    while (!state_.entities[id].is(Entity::kInactive)) id = state_.entities[id].parent;
    if (sight_.sees(id)) found_.suspended = ref(id);
  }

  void find_grants() {
    // A grant can be met twice on one route, and a group as an ancestor and through a member.
    std::set<std::pair<const Grant*, Obstacles>> seen;
    any_grant(state_, question_.subject, question_.resource,
              [&](const Grant& grant, const Route& route) {
                const Obstacles obstacles = weigh(question_, grant, route);
                if (obstacles == kOutOfReach || !seen.emplace(&grant, obstacles).second ||
                    !sight_.sees(grant)) {
                  return false;
                }
                auto& list = obstacles == kNoObstacle ? found_.grants : found_.near_misses;
                if (has_room(list)) list.push_back(describe(grant, route, obstacles));
                return false;
              });
  }

  GrantFinding describe(const Grant& grant, const Route& route, Obstacles obstacles) {
    GrantFinding finding{.grant = record_of(state_, grant)};
    for (const auto& [bit, obstacle] : kObstacles) {
      if ((obstacles & bit) != 0) finding.obstacles.push_back(obstacle);
    }
    add_membership(grant.who, finding);
    add_way(route, (obstacles & kSeal) != 0, finding);
    add_permission(state_.grants.access(grant), route, obstacles, finding);
    return finding;
  }

  void add_membership(Who who, GrantFinding& finding) {
    const Subject& subject = question_.subject;
    if (who.kind() == Who::Kind::kGroup || who.kind() == Who::Kind::kAutoGroup) {
      finding.groups.push_back(ref(who.number()));
    } else if (who.kind() == Who::Kind::kGroupType) {
      subject.any_group([&](Who group) {
        const EntityId id = group.number();
        if (state_.entities[id].type == who.number() && sight_.sees(id) &&
            has_room(finding.groups)) {
          finding.groups.push_back(ref(id));
        }
        return false;
      });
    } else if (who.kind() == Who::Kind::kHolding) {
      subject.any_grant_held(state_.holdings[who], [&](const Grant& held) {
        if (sight_.sees(held) && has_room(finding.held))
          finding.held.push_back(record_of(state_, held));
        return false;
      });
    }
  }

  void add_way(const Route& route, bool name_seal, GrantFinding& finding) {
    const Entities& entities = state_.entities;
    const Resource& resource = question_.resource;
    finding.way.push_back(Ref(resource.type->name, resource.id).to_string());
    if (route.relation == Relation::kSelf) return;
    if (name_seal && resource.type->sealed) finding.seal = finding.way.back();
    const EntityId end = route.through_member ? entities[route.target].parent : route.target;
    for (EntityId id = resource.parent; id != end; id = entities[id].parent) {
      if (!sight_.sees(id)) continue;
      if (has_room(finding.way)) finding.way.push_back(ref(id));
      if (name_seal && entities[id].is(Entity::kSealed)) finding.seal = ref(id);
    }
    finding.way.push_back(ref(route.target));
  }

  // The first permission that meets the obstacles which `weigh` found.
  void add_permission(const Access& access, const Route& route, Obstacles obstacles,
                      GrantFinding& finding) const {
    if (access.when) finding.role_condition = access.when->source;
    for (const model::RoleId id : access.effective) {
      for (const model::Permission& permission : (*state_.roles)[id].permissions) {
        if (!std::ranges::binary_search(permission.operations, question_.operation()) ||
            weigh_permission(question_, Coverage(permission), permission.when.get(), route) !=
                (obstacles & (kSeal | kPermissionWhen))) {
          continue;
        }
        finding.permission_role = (*state_.roles)[id].key;
        if (permission.when) finding.permission_condition = permission.when->source;
        return;
      }
    }
  }

  void find_scopes() {
    bool refused = false;
    const Resource& resource = question_.resource;
    for (EntityId scope = resource.parent; scope != kNoEntity;
         scope = state_.entities[scope].parent) {
      if (!governs(state_, scope, resource.type->id) || !sight_.sees_rules_of(scope)) continue;
      // The scope that gives the reason is never cut.
      const bool first_refusal = !refused && judge_scope(question_, scope) != Reason::kGranted;
      refused = refused || first_refusal;
      if (first_refusal || has_room(found_.scopes)) found_.scopes.push_back(describe(scope));
    }
  }

  ScopeFinding describe(EntityId scope) {
    struct Match {
      Precedence precedence;
      const Topic* topic;
      const Rule* rule;
    };
    std::vector<Match> matches;
    std::set<const Rule*> seen;
    for_each_rule(question_, scope,
                  [&](const Topic& topic, const Rule& rule, Precedence precedence) {
                    if (seen.insert(&rule).second) matches.push_back({precedence, &topic, &rule});
                  });
    std::ranges::stable_sort(matches, std::greater<>{}, &Match::precedence);
    ScopeFinding finding{.scope = ref(scope),
                         .allows = judge_scope(question_, scope) == Reason::kGranted};
    for (const Match& match : matches) {
      if (!has_room(finding.losers)) break;
      RuleRecord record = record_of(state_, *match.topic, *match.rule, *question_.resource.type);
      if (finding.winner) {
        finding.losers.push_back(std::move(record));
      } else {
        finding.winner = std::move(record);
      }
    }
    return finding;
  }

  const Question& question_;
  const State& state_;
  const Sight& sight_;
  ActionFinding found_;
};

}  // namespace

ActionFinding find_reasons(const Question& question, const Sight& sight) {
  return Inquiry(question, sight).run();
}

}  // namespace ambit::engine
