#include "admin/preview/gathering.h"

#include "engine/change/ties.h"

namespace ambit::admin::impact {

void Gathering::add(Side side, EntityId id) {
  if (has(side, id)) return;
  twins_.push_back(sides_->twin(side, id));
  for (const Side each : kSides) {
    if (twins_.back()[each] != kNoEntity) marks_[each].add(twins_.back()[each]);
  }
}

void Gathering::add_if_principal(Side side, EntityId id) {
  if (id != kNoEntity && (*sides_)[side].entities[id].is(engine::Entity::kPrincipal)) add(side, id);
}

void Gathering::add_matching(Side side, Who who) {
  if (who.kind() == Who::Kind::kPrincipal) return add(side, who.number());
  if (!expanded_.emplace(side, who).second) return;
  const engine::State& state = (*sides_)[side];
  const auto type = static_cast<model::TypeId>(who.number());
  if (who.kind() == Who::Kind::kHolding) return add_holders(side, state.holdings[who]);
  if (who.kind() == Who::Kind::kPrincipalType) {
    return for_each_beneath(state, engine::kRoot, type, [&](EntityId id) { add(side, id); });
  }
  if (!is_wildcard(who)) {
    for (const EntityId id : engine::members_of(state, who.number())) add_if_principal(side, id);
    return;
  }
  const bool anyone = who.kind() == Who::Kind::kAnyone;
  if (anyone) add_stranger();
  for (const model::Type& each : state.schema->types()) {
    if (each.principal && (anyone || (*state.schema)[type].members[each.id])) {
      add_matching(side, Who(Who::Kind::kPrincipalType, each.id));
    }
  }
}

void Gathering::add_holders(Side side, const engine::Holding& holding) {
  const engine::State& state = (*sides_)[side];
  for (const engine::Grant& grant : engine::grants_at(state, holding.at)) {
    if (grant.who.kind() != Who::Kind::kHolding &&
        state.grants.access(grant).contains(holding.role)) {
      add_matching(side, grant.who);
    }
  }
}

void GrantsNear::visit_new(EntityId id, Visitor visit) {
  const engine::Entities& entities = state_.entities;
  const auto visit_target = [&](EntityId target) {
    if (entities[target].grantees.empty() || !targets_.add(target)) return;
    for (const engine::Grant& grant : engine::grants_at(state_, target)) visit(grant);
  };
  for (; id != kNoEntity && passed_.add(id); id = entities[id].parent) {
    visit_target(id);
    for (const EntityId group : entities.groups(id)) visit_target(group);
    for (const EntityId group : entities.auto_groups(id)) visit_target(group);
  }
}

}  // namespace ambit::admin::impact
