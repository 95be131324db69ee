#include "engine/filter/row_rules.h"

#include "engine/decide/rule_step.h"

namespace ambit::engine {

const Predicate& RowRules::verdict(EntityId scope) {
  const auto [entry, fresh] = verdicts_.try_emplace(scope);
  if (!fresh) return entry->second;
  const State& state = sample_.state;
  const bool usual = judge_scope(sample_, scope) == Reason::kGranted;
  std::vector<EntityId> exceptions;
  for (const auto& [at, id] : state.rules.named_in(scope)) {
    if (!stored_rows_ || state.entities[id].type != sample_.resource.type->id) continue;
    const Resource resource = Resource::of(state, id, nullptr);
    const Question question{state,          sample_.moment, sample_.subject,
                            sample_.action, resource,       sample_.given};
    if ((judge_scope(question, scope) == Reason::kGranted) != usual) exceptions.push_back(id);
  }
  const Predicate excepted = regions_.rows_of(exceptions);
  return entry->second = usual ? excepted.negated() : excepted;
}

EntityId RowRules::first_demanding(EntityId scope) {
  const State& state = sample_.state;
  while (scope != kNoEntity &&
         (!governs(state, scope, sample_.resource.type->id) || verdict(scope).is(true))) {
    scope = state.entities[scope].parent;
  }
  return scope;
}

EntityId RowRules::enter(EntityId place, bool through_seals) {
  if (!sample_.state.ruled_types[sample_.resource.type->id] || place == kNoEntity) return kNoEntity;
  entered_[place] = entered_[place] || through_seals;
  return first_demanding(place);
}

Predicate RowRules::demands_from(EntityId scope) {
  std::vector<Predicate> parts;
  for (; scope != kNoEntity; scope = first_demanding(sample_.state.entities[scope].parent))
    parts.push_back(verdict(scope));
  return Predicate::all(std::move(parts));
}

bool RowRules::is_reached(EntityId scope) const {
  const Entities& entities = sample_.state.entities;
  bool sealed = false;
  for (EntityId id = scope; id != kRoot; id = entities[id].parent) {
    sealed = sealed || entities[id].is(Entity::kSealed);
    const auto above = entered_.find(entities[id].parent);
    if (above != entered_.end() && (above->second || !sealed)) return true;
  }
  return false;
}

Predicate RowRules::inner_scopes() {
  std::vector<Predicate> refused;
  for (const auto& [type, scope] : sample_.state.rules.scopes_ruling(sample_.resource.type->id)) {
    if (!is_reached(scope) || verdict(scope).is(true)) continue;
    refused.push_back(regions_.beneath(scope, true) & verdict(scope).negated());
  }
  return Predicate::any(std::move(refused)).negated();
}

}  // namespace ambit::engine
