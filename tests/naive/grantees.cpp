// Which grants are in force, and whom a grant or a rule is about.
#include "naive/hearing.h"

namespace ambit::naive {
namespace {

void enter_role(const Hearing& hearing, const std::string& key, const Strings& without,
                Strings& entered) {
  if (contains(without, key) || contains(entered, key)) return;
  const bool forget = hearing.planted(Fault::kWithoutOnlyAtTopLevel) && !entered.empty();
  entered.push_back(key);
  for (const std::string& included : role_named(hearing.world, key).includes) {
    enter_role(hearing, included, forget ? Strings{} : without, entered);
  }
}

bool subject_is_in(const Hearing& hearing, const Entity& group) {
  if (!hearing.subject || !is_member(hearing.world, *hearing.subject, group)) return false;
  if (hearing.planted(Fault::kAutomaticGroupsIgnored) && group.automatic) return false;
  return !is_suspended(hearing.world, group) || hearing.planted(Fault::kSuspendedGroupKeepsMembers);
}

bool subject_holds(const Hearing& hearing, const std::string& role, const Id& place) {
  return std::ranges::any_of(hearing.world.grants, [&](const Grant& grant) {
    if (grant.at != place && !hearing.planted(Fault::kHoldingCountsGrantsElsewhere)) return false;
    if (!contains(effective_roles(hearing, grant), role)) return false;
    if (!is_live(hearing, grant) && !hearing.planted(Fault::kHoldingCountsDeadGrants)) return false;
    if (grant.to.holding.empty()) return matches_subject(hearing, grant.to);
    if (!hearing.planted(Fault::kHoldingCountsHoldingGrants)) return false;
    Hearing one_step_further = hearing;
    one_step_further.fault = Fault::kNone;
    return matches_subject(one_step_further, grant.to);
  });
}

}  // namespace

bool is_live(const Hearing& hearing, const Grant& grant) {
  if (grant.until) {
    const bool at_the_end = hearing.now == grant.until->time;
    if (hearing.now > grant.until->time) return false;
    if (at_the_end && !hearing.planted(Fault::kUntilInclusive)) return false;
  }
  return !is_suspended(hearing.world, entity_named(hearing.world, grant.at)) ||
         hearing.planted(Fault::kSuspendedTargetIsLive);
}

Strings effective_roles(const Hearing& hearing, const Grant& grant) {
  const Strings with = hearing.planted(Fault::kWithIgnored) ? Strings{} : grant.with;
  const Strings without = hearing.planted(Fault::kWithoutIgnored) ? Strings{} : grant.without;
  Strings roles;
  enter_role(hearing, grant.role, without, roles);
  for (const std::string& option : with) enter_role(hearing, option, without, roles);
  return roles;
}

bool subject_is_in_group_of_type(const Hearing& hearing, const std::string& group_type) {
  return std::ranges::any_of(hearing.world.entities, [&](const Entity& group) {
    return group.id.type == group_type && subject_is_in(hearing, group);
  });
}

bool matches_subject(const Hearing& hearing, const Grantee& grantee) {
  if (!grantee.id) {
    return is_well_formed(hearing.question.subject) ||
           hearing.planted(Fault::kMalformedSubjectIsAnyone);
  }
  if (!hearing.subject) return false;

  const Id& id = *grantee.id;
  if (!grantee.holding.empty()) return subject_holds(hearing, grantee.holding, id);
  if (find_type(hearing.world, id.type)->is_group()) {
    return id.is_wildcard() ? subject_is_in_group_of_type(hearing, id.type)
                            : subject_is_in(hearing, entity_named(hearing.world, id));
  }
  return id.is_wildcard() ? hearing.subject->id.type == id.type : hearing.subject->id == id;
}

}  // namespace ambit::naive
