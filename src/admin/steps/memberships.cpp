#include <fmt/format.h>

#include <algorithm>

#include "admin/rights/entrustment.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/relocate.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using model::EntityRecord;
using model::quote;
using model::Text;

// The right to change the group comes first, so that a stranger learns nothing of the member.
EntityId find_group(const Hearing& hearing, const Text& ref, std::string_view action) {
  const EntityId group = hearing.stored(ref);
  const bool is_group = hearing.state().type_of(group).group;
  hearing.require(is_group ? action : "read", group);
  if (!is_group)
    hearing.invalid(ref.at, quote(ref.value) + " is not a group",
                    "name an entity whose type has `members`");
  return group;
}

// Whoever runs a group for a while must not stay on in it with grants that last longer.
void require_lasting_charge(const Hearing& hearing, EntityId group) {
  const engine::State& state = hearing.state();
  const std::vector<engine::Grant> grants =
      engine::grants_to(state, *engine::own_form(state, group));
  for (const Time end : ends_of_rights(hearing.standing())) {
    const auto outlasts = [&](const engine::Grant& grant) {
      return state.grants.until(grant).value_or(kForever) > end;
    };
    if (std::ranges::any_of(grants, outlasts) &&
        !Standing(state, hearing.caller, end).may("add_member", group))
      hearing.forbid("`add_member` on it past " + format_time(end), group);
  }
}

EntityRecord record_of(const Hearing& hearing, const Text& member) {
  const auto* drafted = hearing.draft.find<EntityRecord>(member.value);
  if (drafted) return drafted->record;
  EntityRecord record = engine::stored_record(hearing.state(), hearing.stored(member));
  model::relocate(record, member.at);
  return record;
}

void join(Hearing& hearing, const model::Membership& membership) {
  const auto& [group, member] = membership;
  if (!hearing.caller.is_operator) {
    hearing.turn_to(fmt::format("add {} to {}", quote(member.value), quote(group.value)),
                    member.at);
    find_group(hearing, group, "add_member");
    judge_joining(hearing, hearing.stored(member), group);
  }
  EntityRecord record = record_of(hearing, member);
  record.groups.push_back(group);
  hearing.draft.put(std::move(record));
}

void leave(Hearing& hearing, const model::Membership& membership) {
  const auto& [group, member] = membership;
  hearing.turn_to(fmt::format("remove {} from {}", quote(member.value), quote(group.value)),
                  member.at);
  const EntityId from = find_group(hearing, group, "remove_member");
  const EntityId id = hearing.state().find(member.value);
  if (id == engine::kNoEntity ||
      !std::ranges::binary_search(hearing.state().entities.groups(id), from)) {
    hearing.invalid(member.at,
                    fmt::format("{} has not joined {}", quote(member.value), quote(group.value)),
                    "nobody joins or leaves an automatic group; otherwise check both refs");
  }
  if (!hearing.caller.is_operator) judge_leaving(hearing, id, from);
  EntityRecord record = record_of(hearing, member);
  std::erase_if(record.groups,
                [&](const Text& own) { return own.value == membership.group.value; });
  hearing.draft.put(std::move(record));
}

}  // namespace

void judge_joining(Hearing& hearing, EntityId member, const Text& group_ref) {
  const engine::State& state = hearing.state();
  const EntityId group = find_group(hearing, group_ref, "add_member");
  const bool is_principal = state.type_of(member).principal;
  const bool is_target = !state.entities[group].grantees.empty();
  if (is_target) {
    hearing.require("grant", member);
    hearing.joined.insert(state.ref(member).to_string());
  }
  if (member == hearing.standing().subject().id()) require_lasting_charge(hearing, group);
  // People beside the group may be named unseen.
  if (!is_target &&
      (!is_principal || state.entities[member].parent != state.entities[group].parent))
    hearing.require("read", member);
  if (is_principal) require_regrouping(hearing, group, state.entities[member].type, Effect::kGives);
}

void judge_leaving(Hearing& hearing, EntityId member, EntityId group) {
  const engine::State& state = hearing.state();
  hearing.require("remove_member", group);
  if (state.type_of(member).principal)
    require_regrouping(hearing, group, state.entities[member].type, Effect::kTakes);
}

void change_memberships(Hearing& hearing) {
  for (const model::Membership& membership : hearing.change.remove.memberships)
    leave(hearing, membership);
  for (const model::Membership& membership : hearing.change.put.memberships)
    join(hearing, membership);
}

}  // namespace ambit::admin
