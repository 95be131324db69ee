#include "admin/draft.h"

#include <algorithm>

#include "admin/plan.h"
#include "engine/change/stored.h"

namespace ambit::admin {
namespace {

using engine::EntityId;
using engine::kNoEntity;
using engine::State;
using model::RecordKind;

// A record in one state: its JSON, and the entity at which it stands.
struct Side {
  std::string json{};
  EntityId place = kNoEntity;
};

Side side_of(const State& state, const model::TypeRecord& record) {
  const model::TypeRecord* stored = engine::stored_type(state, record.name.value);
  return stored ? Side{model::to_json(*stored), engine::kRoot} : Side{};
}

Side side_of(const State& state, const model::RoleRecord& record) {
  const model::RoleRecord* stored = engine::stored_role(state, record.key.value);
  if (!stored) return {};
  return {model::to_json(*stored),
          stored->owner ? state.find(stored->owner->value) : engine::kRoot};
}

Side side_of(const State& state, const model::EntityRecord& record) {
  const EntityId id = state.find(record.id.value);
  if (id == kNoEntity) return {};
  const model::EntityRecord stored = engine::stored_record(state, id);
  return engine::is_bare_root(stored) ? Side{} : Side{model::to_json(stored), id};
}

Side side_of(const State& state, const model::GrantRecord& record) {
  const std::optional<engine::Grant> grant = engine::find_grant(state, record);
  return grant ? Side{model::to_json(engine::stored_record(state, *grant)), grant->place} : Side{};
}

Side side_of(const State& state, const model::RuleRecord& record) {
  const std::optional<engine::PlacedRule> rule = engine::find_rule(state, record);
  return rule ? Side{model::to_json(engine::stored_record(state, *rule)), rule->scope} : Side{};
}

// What is done to a sealed entity from outside is in the log outside too.
bool concerns_parent(const State& before, EntityId was, const State& after, EntityId is) {
  if (was == kNoEntity || is == kNoEntity) return true;
  if (was == engine::kRoot) return false;
  const engine::Entity& old = before.entities[was];
  const engine::Entity& fresh = after.entities[is];
  return old.is(engine::Entity::kInactive) != fresh.is(engine::Entity::kInactive) ||
         before.ref(old.parent) != after.ref(fresh.parent);
}

void add_scopes(model::Edit& edit, const State& state, EntityId place, bool with_parent) {
  if (place == kNoEntity) return;
  std::ranges::move(audit_scopes(state, place), std::back_inserter(edit.scopes));
  if (with_parent && state.entities[place].is(engine::Entity::kSealed))
    add_scopes(edit, state, state.entities[place].parent, false);
}

template <typename Record>
void add_edits(const Draft::Entries<Record>& entries, RecordKind kind, const State& before,
               const State& after, std::vector<model::Edit>& edits) {
  for (const auto& [key, entry] : entries) {
    Side was = side_of(before, entry.record);
    Side is = side_of(after, entry.record);
    if (was.json == is.json) continue;
    model::Edit edit{kind, key, std::move(was.json), std::move(is.json), {}, entry.implied};
    const bool with_parent =
        kind == RecordKind::kEntity && concerns_parent(before, was.place, after, is.place);
    add_scopes(edit, before, was.place, with_parent);
    add_scopes(edit, after, is.place, with_parent);
    std::ranges::sort(edit.scopes);
    edit.scopes.erase(std::ranges::unique(edit.scopes).begin(), edit.scopes.end());
    edits.push_back(std::move(edit));
  }
}

template <typename Record, typename List>
void sort_into(const Draft::Entries<Record>& entries, List& put, List& remove) {
  for (const auto& [key, entry] : entries) (entry.removed ? remove : put).push_back(entry.record);
}

}  // namespace

model::Patch Draft::patch() const {
  model::Patch patch;
  sort_into(all<model::TypeRecord>(), patch.put.types, patch.remove.types);
  sort_into(all<model::RoleRecord>(), patch.put.roles, patch.remove.roles);
  sort_into(all<model::EntityRecord>(), patch.put.facts.entities, patch.remove.facts.entities);
  sort_into(all<model::GrantRecord>(), patch.put.facts.grants, patch.remove.facts.grants);
  sort_into(all<model::RuleRecord>(), patch.put.facts.rules, patch.remove.facts.rules);
  return patch;
}

std::vector<model::Edit> Draft::edits(const State& before, const State& after) const {
  std::vector<model::Edit> edits;
  add_edits(all<model::TypeRecord>(), RecordKind::kType, before, after, edits);
  add_edits(all<model::RoleRecord>(), RecordKind::kRole, before, after, edits);
  add_edits(all<model::EntityRecord>(), RecordKind::kEntity, before, after, edits);
  add_edits(all<model::GrantRecord>(), RecordKind::kGrant, before, after, edits);
  add_edits(all<model::RuleRecord>(), RecordKind::kRule, before, after, edits);
  return edits;
}

std::vector<std::string> audit_scopes(const State& state, EntityId id) {
  std::vector<std::string> scopes;
  for (; id != kNoEntity; id = state.entities[id].parent) {
    if (state.type_of(id).scope) scopes.push_back(state.ref(id).to_string());
    if (state.entities[id].is(engine::Entity::kSealed)) break;
  }
  return scopes;
}

}  // namespace ambit::admin
