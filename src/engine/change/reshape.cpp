#include "engine/change/reshape.h"

#include <algorithm>

#include "engine/change/stored.h"
#include "engine/construct/steps.h"
#include "model/relocate.h"

namespace ambit::engine {
namespace {

// Takes out of the indexes all that `add_entity_fields` put there.
void clear_fields(State& state, const State& before, EntityId id) {
  const model::Type& type = before.type_of(id);
  const Profile& profile = before.entities.profile(id);
  if (profile.created_by != kNoEntity) state.links.remove_reference(id, profile.created_by);
  for (std::uint32_t number = 0; number < profile.attrs.size(); ++number) {
    const Value& value = profile.attrs[number];
    if (value.is_null()) continue;
    if (type.attributes[number].unique) state.links.remove_unique(id, number, value);
    if (type.attributes[number].kind == model::Kind::kRef)
      state.links.remove_reference(id, before.find(*value.if_string()));
  }
  for (const TypeId ruled : before.entities.extras(id).ruled) {
    state.rules.switch_off(id, ruled);
    state.ruled_types[ruled] = !state.rules.scopes_ruling(ruled).empty();
  }
  state.entities.clear_fields(id);
}

// Makes the root its parent, so that every walk up ends.
void cut(Site& site, EntityId id, model::Position at, bool cycle) {
  report_misplaced(site, id, at, cycle);
  site.state.entities.edit(id).parent = kRoot;
}

void cut_if_cyclic(Site& site, const NumberedRecord& own) {
  const Entities& entities = site.state.entities;
  EntityId above = entities[own.id].parent;
  for (std::size_t steps = 0; steps < limits::kTreeDepth && above != kNoEntity; ++steps) {
    if (above == own.id) return cut(site, own.id, own.record->parent->at, true);
    above = entities[above].parent;
  }
}

// Holds it to the limit on depth, and works out whether it is suspended.
void settle(Site& site, EntityId id) {
  Entities& entities = site.state.entities;
  bool suspended = false;
  std::size_t depth = 0;
  for (EntityId above = id; above != kRoot; above = entities[above].parent) {
    if (++depth > limits::kTreeDepth) {
      return cut(site, id, {site.diagnostics.add_file("entity " + site.quoted(id))}, false);
    }
    suspended = suspended || entities[above].is(Entity::kInactive);
  }
  if (suspended != entities[id].is(Entity::kSuspended))
    entities.edit(id).set(Entity::kSuspended, suspended);
}

// Whether a member's groups stand in its Entity depends on their suspension.
void regroup_members(State& state, const State& before, EntityId group) {
  const Entity& old = before.entities[group];
  if (old.is(Entity::kAutomatic) ||
      old.is(Entity::kSuspended) == state.entities[group].is(Entity::kSuspended))
    return;
  for (const EntityId member : members_of(before, group)) {
    if (!state.entities.is_live(member)) continue;
    const std::span<const EntityId> groups = state.entities.groups(member);
    state.entities.set_groups(member, {groups.begin(), groups.end()});
  }
}

}  // namespace

void reshape(Site& site, const State& before, const Worklist& work) {
  State& state = site.state;
  EntityRecords written;
  std::set<EntityId> touched = work.shifted;
  std::vector<EntityId> added;
  // Before any removal, so that no number means two entities within one change.
  for (const model::EntityRecord& record : work.facts.entities) {
    const TypeId type = type_of_entity(site, record);
    if (type == model::kNoType) continue;
    EntityId id = before.find(record.id.value);
    if (id == kNoEntity) {
      id = added.emplace_back(state.entities.add((*state.schema)[type], Ref(record.id.value).id));
    } else {
      clear_fields(state, before, id);
      touched.insert(id);
    }
    written.push_back({id, &record});
  }
  for (const EntityId id : work.removed) {
    clear_fields(state, before, id);
    state.rosters.update(state.entities, Rosters::entries_of(before.entities, id), {});
    touched.erase(id);
  }
  for (const EntityId id : work.removed) state.entities.remove(id);

  for (const auto& [id, record] : written) {
    if (id == kRoot) continue;
    state.entities.edit(id).set(Entity::kInactive, !record->active);
    link_parent(site, id, *record);
  }
  for (const NumberedRecord& own : written) cut_if_cyclic(site, own);
  for (const EntityId id : touched) settle(site, id);
  for (const EntityId id : added) settle(site, id);
  add_entity_fields(site, written);

  for (const EntityId id : touched) {
    regroup_members(state, before, id);
    state.rosters.update(state.entities, Rosters::entries_of(before.entities, id),
                         Rosters::entries_of(state.entities, id));
  }
  for (const EntityId id : added)
    state.rosters.update(state.entities, {}, Rosters::entries_of(state.entities, id));
}

}  // namespace ambit::engine
