#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "admin/rights/delegation.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::Entity;
using engine::Grant;
using engine::kNoEntity;
using engine::State;
using engine::Who;
using model::quote;
using model::RoleId;

// Finds the targets at which a change may alter who holds a role with limits.
class Targets {
 public:
  // By ref and the role's key, with where in the change the cause stands.
  using Found = std::map<std::pair<std::string, std::string>, model::Position>;

  Targets(const State& state, Found& found) : state_(state), found_(found) {}

  void add(const Grant& grant, model::Position at) {
    for (const RoleId role : state_.grants.access(grant).effective) {
      if (!has_holder_limits(*state_.roles, {role})) continue;
      found_.try_emplace({state_.ref(grant.place).to_string(), (*state_.roles)[role].key}, at);
    }
  }
  void add_at(EntityId target, model::Position at) {
    if (target == kNoEntity) return;
    for (const Grant& grant : engine::grants_at(state_, target)) add(grant, at);
  }
  // The grants to it and to its groups.
  void add_around(EntityId id, model::Position at) {
    if (const std::optional<Who> own = engine::own_form(state_, id)) add(*own, at);
    if (!state_.type_of(id).principal) return;
    for (const EntityId group : state_.entities.groups(id)) add(Who(Who::Kind::kGroup, group), at);
    engine::any_auto_group(state_, state_.entities[id].parent, state_.entities[id].type,
                           [&](EntityId group) {
                             add(Who(Who::Kind::kAutoGroup, group), at);
                             return false;
                           });
  }

 private:
  void add(Who who, model::Position at) {
    if (state_.grants.stakes(who).empty() || !seen_.insert(who).second) return;
    for (const Grant& grant : engine::grants_to(state_, who)) add(grant, at);
  }

  const State& state_;
  Found& found_;
  std::set<Who> seen_;
};

bool is_suspended(const State& state, std::string_view ref) {
  const EntityId id = state.find(ref);
  return id != kNoEntity && state.entities[id].is(Entity::kSuspended);
}

void find_targets(const Hearing& hearing, const State& state, const State& other,
                  Targets::Found& found) {
  Targets targets(state, found);
  for (const auto& [key, entry] : hearing.draft.all<model::GrantRecord>()) {
    const std::optional<Grant> grant = engine::find_grant(state, entry.record);
    if (grant && !hearing.cascaded.contains(key)) targets.add(*grant, entry.record.to.at);
  }
  for (const auto& [ref, entry] : hearing.draft.all<model::EntityRecord>()) {
    const EntityId id = state.find(ref);
    if (id == kNoEntity) continue;
    const model::Position at = entry.record.id.at;
    targets.add_around(id, at);
    if (is_suspended(state, ref) == is_suspended(other, ref)) continue;
    for (const EntityId beneath : engine::subtree_of(state, id)) targets.add_around(beneath, at);
  }
  for (const std::string& ref : hearing.redefined_at) targets.add_at(state.find(ref), {});
}

// The refs of the principals, suspended ones too, who have the role at a target.
struct Holders {
  Holders(const State& state, std::string_view target_ref, std::string_view key, Time now) {
    const EntityId target = state.find(target_ref);
    if (target == kNoEntity) return;
    const RoleId role = state.roles->find(key);
    for (const Grant& grant : engine::grants_at(state, target)) {
      const engine::Access& access = state.grants.access(grant);
      const Time until = state.grants.until(grant).value_or(kForever);
      if (!access.contains(role) || until <= now) continue;
      // Behind another role's condition, it may never be of use.
      const bool reliable = until == kForever && (access.role == role || !access.when);
      for (const EntityId id : principals_of(state, grant.who)) {
        const std::string ref = state.ref(id).to_string();
        if (!state.entities[id].is(Entity::kSuspended)) active.insert(ref);
        if (reliable) permanent.insert(ref);
      }
    }
  }

  static std::vector<EntityId> principals_of(const State& state, Who who) {
    if (who.kind() == Who::Kind::kPrincipal) return {who.number()};
    if (who.kind() > Who::Kind::kAutoGroup || state.entities[who.number()].is(Entity::kSuspended))
      return {};
    std::vector<EntityId> members = engine::members_of(state, who.number());
    std::erase_if(members, [&](EntityId id) { return !state.type_of(id).principal; });
    return members;
  }

  std::set<std::string> active;
  std::set<std::string> permanent;
};

void check_limits(const Hearing& hearing, const State& after, const std::string& target,
                  const model::Role& role) {
  const State& before = hearing.before;
  const Holders were(before, target, role.key, hearing.surroundings.now);
  const Holders are(after, target, role.key, hearing.surroundings.now);
  const EntityId place = hearing.state().find(target);
  if (role.max_holders && are.active.size() > *role.max_holders &&
      are.active.size() > were.active.size()) {
    hearing.conflict("holder_limit",
                     fmt::format("role {} may have at most {} holders at {}", quote(role.key),
                                 *role.max_holders, quote(target)),
                     "remove one in the same change", place);
  }
  if (!role.min_holders) return;
  const auto had = std::ranges::count_if(
      were.permanent, [&](const std::string& ref) { return !is_suspended(before, ref); });
  const auto has = std::ranges::count_if(are.permanent, [&](const std::string& ref) {
    // Suspending an account is exempt, except for the platform's last administrator.
    return !is_suspended(after, ref) ||
           (place != engine::kRoot && were.permanent.contains(ref) && !is_suspended(before, ref));
  });
  if (has >= had || std::cmp_greater_equal(has, *role.min_holders)) return;
  const RoleId judged = hearing.roles->find(role.key);
  if (Delegation(hearing.standing(), place).assigns_from_above(*hearing.roles, judged) != kNever)
    return;
  hearing.conflict(
      "holder_limit",
      fmt::format("role {} must keep at least {} permanent {} at {}", quote(role.key),
                  *role.min_holders, *role.min_holders == 1 ? "holder" : "holders", quote(target)),
      "give it to someone else first, or in the same change", place);
}

}  // namespace

bool has_holder_limits(const model::Roles& roles, const std::vector<RoleId>& effective) {
  return std::ranges::any_of(
      effective, [&](RoleId role) { return roles[role].min_holders || roles[role].max_holders; });
}

void check_holder_limits(Hearing& hearing, const State& after) {
  if (hearing.caller.is_operator) return;
  Targets::Found found;
  find_targets(hearing, hearing.before, after, found);
  find_targets(hearing, after, hearing.before, found);
  for (const auto& [subject, at] : found) {
    const auto& [target, key] = subject;
    const RoleId role = after.roles->find(key);
    // Nobody holds a role at what is suspended or gone.
    if (role == model::kNoRole || after.find(target) == kNoEntity || is_suspended(after, target))
      continue;
    hearing.turn_to("change who holds " + quote(key), at);
    check_limits(hearing, after, target, (*after.roles)[role]);
  }
}

}  // namespace ambit::admin
