#include "naive/evaluator.h"

#include <chrono>
#include <set>
#include <tuple>

#include "naive/hearing.h"

namespace ambit::naive {
namespace {

// A step's reason to deny. None lets the request go on to the next step.
using Refusal = std::optional<std::string>;

Verdict deny(std::string code) { return {false, std::move(code)}; }
Verdict allow() { return {true, "granted"}; }

// Step 2: where a resource that is not stored stands, if anywhere.
std::optional<Entity> place_unstored(const World& world, const Question& question, Fault fault) {
  if (!is_well_formed(question.resource)) return std::nullopt;
  const std::optional<Properties>& properties = question.resource_properties;
  const Value& parent = property(properties, "parent");
  Entity entity{.id = question.resource,
                .parent = parent.is_null() ? root_id() : as_ref(parent),
                .created_by = as_ref(property(properties, "created_by"))};
  if (!entity.parent || !find_entity(world, *entity.parent)) return std::nullopt;
  const bool permitted = contains(type_of(world, entity).parents, entity.parent->type);
  if (!permitted && fault != Fault::kAnyParentPermitted) return std::nullopt;

  const Value::List* claims = property(properties, "groups").if_list();
  for (const Value& claim : claims ? *claims : Value::List{}) {
    const std::optional<Id> id = as_ref(claim);
    const Entity* group = id ? find_entity(world, *id) : nullptr;
    if (!group || !type_of(world, *group).is_group()) continue;
    if (could_hold(world, *group, entity) || fault == Fault::kAnyGroupClaimable) {
      entity.groups.push_back(*id);
    }
  }
  return entity;
}

// Whether a permission's or a rule's `actions` name the action, by itself or in a bundle.
bool covers_action(const Hearing& hearing, const Selection& actions) {
  const Type& type = type_of(hearing.world, hearing.resource);
  return actions.all || std::ranges::any_of(actions.names, [&](const std::string& name) {
           const Bundle* bundle = find_bundle(type, name);
           return bundle ? contains(bundle->actions, hearing.action) : name == hearing.action;
         });
}

// The way up from the resource to a grant's target: without the target, but with the member if it
// leads through one.
struct Way {
  Entities entities{};
  bool ends_at_member = false;
};

std::optional<Way> way_to(const Hearing& hearing, const Entity& target) {
  Way way;
  for (const Entity* step : hearing.way_up) {
    if (step == &target) return way;
    way.entities.push_back(step);
    way.ends_at_member = is_member(hearing.world, *step, target);
    if (way.ends_at_member) return way;
  }
  return std::nullopt;
}

bool reaches(const Hearing& hearing, Reach reach, const Way& way) {
  switch (reach) {
    case Reach::kTree:
      return true;
    case Reach::kBelow:
      return !way.entities.empty() || hearing.planted(Fault::kBelowCoversTarget);
    case Reach::kMembers:
      return way.ends_at_member &&
             (way.entities.size() == 1 || hearing.planted(Fault::kMembersCoversDescendants));
  }
  return false;
}

bool is_sealed(const Hearing& hearing, Way way, const Entity& target) {
  if (hearing.planted(Fault::kSealIgnored)) return false;
  if (hearing.planted(Fault::kSealOfTargetCounts)) way.entities.push_back(&target);
  if (hearing.planted(Fault::kSealOfMemberIgnored) && way.ends_at_member) way.entities.pop_back();
  return std::ranges::any_of(
      way.entities, [&](const Entity* step) { return type_of(hearing.world, *step).sealed; });
}

// The grant's permissions for this action and type that reach the resource, with their conditions
// true. Seals and the role's own condition are yet to be considered.
std::vector<const Permission*> fitting_permissions(const Hearing& hearing, const Grant& grant,
                                                   const Way& way) {
  std::vector<const Permission*> fitting;
  for (const std::string& role : effective_roles(hearing, grant)) {
    for (const Permission& permission : role_named(hearing.world, role).permissions) {
      const Selection& types = permission.types;
      if ((types.all || contains(types.names, hearing.resource.id.type)) &&
          covers_action(hearing, permission.actions) && reaches(hearing, permission.reach, way) &&
          holds(hearing, permission.when)) {
        fitting.push_back(&permission);
      }
    }
  }
  return fitting;
}

// Step 4.
Refusal refusal_by_grants(const Hearing& hearing) {
  std::set<std::string> unmet;
  bool only_a_seal = false;
  for (const Grant& grant : hearing.world.grants) {
    if (!matches_subject(hearing, grant.to) || !is_live(hearing, grant)) continue;
    const Entity& target = entity_named(hearing.world, grant.at);
    const std::optional<Way> way = way_to(hearing, target);
    if (!way) continue;

    const Role& role = role_named(hearing.world, grant.role);
    for (const Permission* permission : fitting_permissions(hearing, grant, *way)) {
      const bool blocked = is_sealed(hearing, *way, target) && !permission->through_seal;
      const bool met = holds(hearing, role.when);
      if (met && !blocked) return std::nullopt;
      if (!met && !blocked && !role.unmet.empty()) unmet.insert(role.unmet);
      if (met && blocked) only_a_seal = true;
    }
  }
  if (only_a_seal && hearing.planted(Fault::kSealedBeatsUnmet)) return "sealed";
  if (!unmet.empty()) return *unmet.begin();
  return only_a_seal ? "sealed" : "no_grant";
}

bool rule_matches(const Hearing& hearing, const Rule& rule) {
  const Id& resource = hearing.resource.id;
  if (rule.resource != resource && rule.resource != Id{resource.type, "*"}) return false;
  if (!covers_action(hearing, rule.actions) || !matches_subject(hearing, rule.who)) return false;
  const bool wrong_type = !rule.only.empty() && rule.only != hearing.question.subject.type;
  if (wrong_type && !hearing.planted(Fault::kOnlyIgnored)) return false;
  const bool inside = !rule.outside.empty() && subject_is_in_group_of_type(hearing, rule.outside);
  return !inside || hearing.planted(Fault::kOutsideIgnored);
}

int rank(const Hearing& hearing, const Rule& rule) {
  if (!rule.who.id) return 0;
  if (!rule.who.holding.empty()) return hearing.planted(Fault::kGroupOutranksHolding) ? 2 : 3;
  const bool group = find_type(hearing.world, rule.who.id->type)->is_group();
  if (rule.who.id->is_wildcard()) {
    const bool raised = !rule.outside.empty() && !hearing.planted(Fault::kOutsideKeepsRank);
    return group || raised ? 1 : 0;
  }
  if (group) return hearing.planted(Fault::kGroupOutranksHolding) ? 3 : 2;
  return 4;
}

// Of the rules that match, the greatest wins.
std::tuple<int, bool, bool> strength(const Hearing& hearing, const Rule& rule) {
  const bool named = !rule.resource.is_wildcard();
  return {rank(hearing, rule), named && !hearing.planted(Fault::kNamedResourceNotPreferred),
          hearing.planted(Fault::kAllowBeatsDeny) ? rule.allows : !rule.allows};
}

Refusal refusal_by_scope(const Hearing& hearing, const Entity& scope) {
  const Rule* winner = nullptr;
  for (const Rule& rule : hearing.world.rules) {
    if (rule.at != scope.id || !rule_matches(hearing, rule)) continue;
    if (winner == nullptr || strength(hearing, rule) > strength(hearing, *winner)) winner = &rule;
  }
  if (!winner) return "no_rule";
  if (!winner->allows) return "rule_denied";
  return std::nullopt;
}

// Step 5. The nearest scope that refuses gives the reason.
Refusal refusal_by_rules(const Hearing& hearing) {
  for (const Entity* scope : hearing.way_up) {
    if (scope == &hearing.resource && !hearing.planted(Fault::kScopeRulesItself)) continue;
    if (!contains(scope->ruled, hearing.resource.id.type)) continue;
    if (Refusal refusal = refusal_by_scope(hearing, *scope)) return refusal;
    if (hearing.planted(Fault::kOnlyNearestScopeRules)) break;
  }
  return std::nullopt;
}

Time moment_of(const Question& question) {
  return question.time.value_or(
      std::chrono::floor<Time::duration>(std::chrono::system_clock::now()));
}

// Steps 2 to 6, for an action that the type has.
Verdict decide_action(const World& world, const Question& question, const Type& type,
                      const std::string& action, Fault fault) {
  const Entity* resource = find_entity(world, question.resource);
  std::optional<Entity> unstored;
  if (!resource) {
    const bool creates =
        action == "create" || (fault == Fault::kBundleOpensUnstored && question.action != action);
    if (type.external || creates) unstored = place_unstored(world, question, fault);
    if (!unstored) return deny("unknown_resource");
    resource = &*unstored;
  }

  const Entity* subject = find_entity(world, question.subject);
  if (subject) {
    const bool suspended =
        fault == Fault::kSuspensionNotInherited ? !subject->active : is_suspended(world, *subject);
    if (suspended) return deny("inactive_subject");
    if (!type_of(world, *subject).principal && fault != Fault::kNonPrincipalIsKnown) {
      subject = nullptr;
    }
  }

  const Hearing hearing{.world = world,
                        .question = question,
                        .action = action,
                        .subject = subject,
                        .resource = *resource,
                        .way_up = way_to_root(world, *resource),
                        .now = moment_of(question),
                        .fault = fault};
  if (const Refusal refusal = refusal_by_grants(hearing)) return deny(*refusal);
  if (const Refusal refusal = refusal_by_rules(hearing)) return deny(*refusal);
  return allow();
}

// Puts each stored entity of its type in turn in one `place` of the question.
Strings allowed_ids(const World& world, Question question, Id Question::* place, Fault fault) {
  Strings ids;
  for (const Entity& entity : world.entities) {
    if (entity.id.type != (question.*place).type) continue;
    question.*place = entity.id;
    if (decide(world, question, fault).allowed) ids.push_back(entity.id.id);
  }
  std::ranges::sort(ids);
  return ids;
}

}  // namespace

Verdict decide(const World& world, const Question& question, Fault fault) {
  const Type* type = find_type(world, question.resource.type);
  if (!type) return deny("unknown_resource");
  if (!contains(actions_and_bundles_of(*type), question.action)) return deny("unknown_action");

  const Bundle* bundle = find_bundle(*type, question.action);
  for (const std::string& action : bundle ? bundle->actions : Strings{question.action}) {
    Verdict verdict = decide_action(world, question, *type, action, fault);
    if (!verdict.allowed || fault == Fault::kBundleNeedsOnlyFirstAction) return verdict;
  }
  return allow();
}

Strings list(const World& world, Question question, Fault fault) {
  return allowed_ids(world, std::move(question), &Question::resource, fault);
}

Strings who(const World& world, Question question, Fault fault) {
  const Type* type = find_type(world, question.subject.type);
  if (!type || !type->principal) return {};
  return allowed_ids(world, std::move(question), &Question::subject, fault);
}

}  // namespace ambit::naive
