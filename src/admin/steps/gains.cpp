// What the caller gains by putting an entity elsewhere: under another parent, or into a group.

#include <algorithm>

#include "admin/rights/delegation.h"
#include "admin/steps/steps.h"
#include "engine/decide/grant_step.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::kNoEntity;
using engine::State;

// Whether rules that the caller does not manage stop governing what is beneath the entity.
bool escapes_rules(const Hearing& hearing, EntityId id, const State& after) {
  const State& state = hearing.state();
  const auto can_be_beneath = [&](model::TypeId type) { return state.type_of(id).beneath[type]; };
  for (EntityId scope = state.entities[id].parent; scope != kNoEntity;
       scope = state.entities[scope].parent) {
    if (std::ranges::none_of(state.entities.extras(scope).ruled, can_be_beneath)) continue;
    const EntityId later = after.find(state.ref(scope));
    const bool still_above =
        later != kNoEntity && after.entities.is_at_or_beneath(after.find(state.ref(id)), later);
    if (!still_above && !hearing.standing().may("manage_rules", scope)) return true;
  }
  return false;
}

bool gains(const Standing& earlier, EntityId id, const Standing& later) {
  const EntityId placed = later.state().find(earlier.state().ref(id));
  if (placed == kNoEntity) return false;
  const model::Type& type = earlier.state().type_of(id);
  for (model::ActionId action = 0; action < type.action_count; ++action) {
    if (later.may(type.action_name(action), placed) && !earlier.may(type.action_name(action), id))
      return true;
  }
  // What is beneath it goes along, stored or not.
  return !Delegation(later, placed).is_within(Delegation(earlier, id));
}

// Having `grant` on it for a while must not get them access to it for longer.
void judge_later_gains(Hearing& hearing, const State& after) {
  for (const Time end : ends_of_rights(hearing.standing())) {
    const Standing earlier(hearing.state(), hearing.caller, end);
    const Standing later(after, hearing.caller, end);
    for (const auto* refs : {&hearing.moved, &hearing.joined}) {
      for (const std::string& ref : *refs) {
        const EntityId id = hearing.state().find(ref);
        if (!hearing.standing().may("grant", id) || earlier.may("grant", id) ||
            !gains(earlier, id, later))
          continue;
        hearing.turn_to("place " + model::quote(ref),
                        hearing.draft.find<model::EntityRecord>(ref)->record.id.at);
        hearing.forbid("`grant` on it past " + format_time(end), id);
      }
    }
  }
}

}  // namespace

std::set<Time> ends_of_rights(const Standing& standing) {
  const engine::Grants& grants = standing.state().grants;
  std::set<Time> ends;
  engine::for_each_grant_of(standing.state(), standing.subject(), [&](const engine::Grant& grant) {
    if (grants.until(grant) && !standing.moment().has_expired(grants, grant))
      ends.insert(*grants.until(grant));
  });
  return ends;
}

void judge_gains(Hearing& hearing, const State& after) {
  if (hearing.caller.is_operator || (hearing.moved.empty() && hearing.joined.empty())) return;
  const Standing later(after, hearing.caller, hearing.surroundings.now);
  for (const std::string& ref : hearing.moved) {
    const EntityId id = hearing.state().find(ref);
    hearing.turn_to("move " + model::quote(ref),
                    hearing.draft.find<model::EntityRecord>(ref)->record.id.at);
    if (!hearing.standing().may("grant", id) &&
        (gains(hearing.standing(), id, later) || escapes_rules(hearing, id, after)))
      hearing.require("grant", id);
  }
  judge_later_gains(hearing, after);
}

}  // namespace ambit::admin
