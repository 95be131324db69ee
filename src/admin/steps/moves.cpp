#include <fmt/format.h>

#include <algorithm>

#include "admin/overlay.h"
#include "admin/rights/entrustment.h"
#include "admin/rights/places.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::kNoEntity;
using engine::State;
using model::quote;
using model::Text;

// Rules that name an automatic group start or stop to match a principal that is moved.
void require_rules_of_auto_groups(const Hearing& hearing, EntityId parent, model::TypeId type) {
  engine::any_auto_group(hearing.state(), parent, type, [&](EntityId group) {
    require_rules_for(hearing, engine::Who(engine::Who::Kind::kAutoGroup, group));
    return false;
  });
}

// Drops the grants and rules that were in order before the moves, and are not after them.
class Sweeper {
 public:
  Sweeper(Hearing& hearing, const State& moved)
      : hearing_(hearing), before_(hearing.before), moved_(moved) {}

  void around(EntityId id) {
    sweep(engine::grants_at(before_, id));
    sweep(engine::rules_at(before_, id));
    sweep(engine::rules_on(before_, id));
    for (const engine::Who who : engine::forms_naming(before_, id)) {
      sweep(engine::grants_to(before_, who));
      sweep(engine::rules_for(before_, who));
    }
  }

 private:
  template <typename Stored>
  void sweep(const std::vector<Stored>& found) {
    for (const Stored& one : found) {
      auto record = engine::stored_record(before_, one);
      if (!is_lost(record)) continue;
      judge_loss(one, record);
      hearing_.draft.imply_removal(std::move(record));
    }
  }

  // A move there and back must not shed a deny rule, or the role by which one applies.
  void judge_loss(const engine::PlacedRule& /*rule*/, const model::RuleRecord& record) const {
    if (record.effect == model::Effect::kDeny)
      hearing_.require("manage_rules", hearing_.state().find(record.at.value));
  }
  void judge_loss(const engine::Grant& grant, const model::GrantRecord& record) const {
    if (record.holding) return;
    require_holders(hearing_, hearing_.state().find(record.at.value),
                    keys_of(*before_.roles, before_.grants.access(grant).effective), kNever);
  }

  bool is_lost(const model::GrantRecord& grant) const {
    return is_lost(grant.to, grant.holding, grant.at) || !is_usable(grant.role, grant.at);
  }
  bool is_lost(const model::RuleRecord& rule) const {
    const EntityId resource = moved_.find(rule.resource.value);
    return is_lost(rule.who, rule.holding, rule.at) ||
           (resource != kNoEntity &&
            !moved_.entities.is_at_or_beneath(resource, moved_.find(rule.at.value)));
  }
  bool is_lost(const Text& who, const std::optional<Text>& holding, const Text& place) const {
    if (holding && !is_usable(*holding, who)) return true;
    return is_sideways(moved_, who.value, holding.has_value(), place.value) &&
           !is_sideways(before_, who.value, holding.has_value(), place.value);
  }
  bool is_usable(const Text& key, const Text& place) const {
    return is_usable_at(moved_, (*moved_.roles)[moved_.roles->find(key.value)],
                        moved_.find(place.value));
  }

  Hearing& hearing_;
  const State& before_;
  const State& moved_;
};

}  // namespace

void judge_move(Hearing& hearing, EntityId id, const model::EntityRecord& moved) {
  const State& state = hearing.state();
  const engine::Entity& entity = state.entities[id];
  hearing.require("move", id);
  const EntityId destination = find_parent(hearing, moved);
  if (!may_create(hearing, moved, nullptr) &&
      std::ranges::none_of(moved.groups,
                           [&](const Text& group) { return may_create(hearing, moved, &group); })) {
    hearing.forbid(fmt::format("`create` on it under {}", hearing.quoted(destination)), id);
  }
  if (entity.is(engine::Entity::kAutomatic)) {
    hearing.invalid(
        moved.id.at, quote(moved.id.value) + " is automatic, so it cannot be moved",
        "its grants would pass to other entities; create a group at the destination instead");
  }
  // Its members leave it, and its grants may come to count as from outside.
  if (state.type_of(id).group) require_regrouping(hearing, id, model::kNoType, Effect::kGives);
  if (!state.type_of(id).principal) return;
  for (const EntityId group : state.entities.groups(id))
    require_regrouping(hearing, group, entity.type, Effect::kTakes);
  require_rules_of_auto_groups(hearing, entity.parent, entity.type);
  require_rules_of_auto_groups(hearing, destination, entity.type);
}

void follow_moves(Hearing& hearing) {
  if (hearing.moved.empty()) return;
  const State& state = hearing.state();
  for (const std::string& ref : hearing.moved) {
    const std::string parent(parent_of(hearing.draft.find<model::EntityRecord>(ref)->record));
    for (const EntityId member : engine::members_of(state, state.find(ref))) {
      model::EntityRecord record = hearing.current(state, member);
      // One that is moved along, and names the group again, stays in it.
      if (parent_of(record) == parent) continue;
      std::erase_if(record.groups, [&](const Text& group) { return group.value == ref; });
      hearing.draft.imply(std::move(record));
    }
  }
  const std::shared_ptr<const State> moved = hearing.interim();
  Sweeper sweeper(hearing, *moved);
  for (const std::string& ref : hearing.moved) {
    const EntityId top = hearing.before.find(ref);
    if (top == kNoEntity) continue;
    hearing.turn_to("move " + quote(ref),
                    hearing.draft.find<model::EntityRecord>(ref)->record.id.at);
    for (const EntityId id : engine::subtree_of(hearing.before, top)) sweeper.around(id);
  }
}

}  // namespace ambit::admin
