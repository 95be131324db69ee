#include <fmt/format.h>

#include <algorithm>

#include "engine/construct/attributes.h"
#include "engine/construct/steps.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::EntityRecord;
using model::quote;

void make_automatic(Site& site, EntityId id, const EntityRecord& record) {
  Entities& entities = site.state.entities;
  if (!site.state.type_of(id).group) {
    site.diagnostics.error(record.id.at, site.quoted(id) + " has `auto`, but is not a group",
                           "remove `auto`, or give its type `members`");
    return;
  }
  entities.edit(id).set(Entity::kAutomatic);
  entities.edit(entities[id].parent).set(Entity::kOwnsAutoGroups);
  std::vector<EntityId>& siblings = entities.edit_extras(entities[id].parent).auto_groups;
  siblings.insert(std::ranges::lower_bound(siblings, id), id);
}

bool can_join(Site& site, EntityId id, EntityId group, model::Position at) {
  const model::Type& group_type = site.state.type_of(group);
  const auto refuse = [&](std::string_view fault, std::string help) {
    site.diagnostics.error(
        at, fmt::format("{} cannot join {}, which {}", site.quoted(id), site.quoted(group), fault),
        std::move(help));
    return false;
  };
  if (!group_type.group) {
    return refuse("is not a group", "to put it beneath that entity, set `parent` instead");
  }
  if (!group_type.members[site.state.entities[id].type]) {
    return refuse("takes only " + site.state.schema->describe(group_type.members),
                  fmt::format("add its type to the `members` of {}", quote(group_type.name)));
  }
  if (!site.may_be_siblings(id, group)) {
    return refuse("has another parent", "a group and its members have the same `parent`");
  }
  if (!site.state.entities[group].is(Entity::kAutomatic)) return true;
  site.diagnostics.warning(
      at, fmt::format("{} is automatic, so listing it changes nothing", site.quoted(group)),
      "remove it from `groups`");
  return false;
}

void join_groups(Site& site, EntityId id, const EntityRecord& record) {
  std::vector<EntityId> groups;
  for (const model::Text& ref : record.groups) {
    const EntityId group = site.references.entity(ref, "`groups` lists");
    if (group != kNoEntity && can_join(site, id, group, ref.at)) groups.push_back(group);
  }
  site.state.entities.set_groups(id, std::move(groups));
}

void switch_rules_on(Site& site, EntityId id, const EntityRecord& record) {
  State& state = site.state;
  const model::Type& own = state.type_of(id);
  if (!own.scope) {
    site.diagnostics.error(record.ruled.front().at,
                           site.quoted(id) + " has `ruled`, but is not a scope",
                           fmt::format("set `scope: true` on type {}", quote(own.name)));
    return;
  }
  std::vector<TypeId>& ruled = state.entities.edit_extras(id).ruled;
  for (const model::Text& name : record.ruled) {
    const TypeId type = state.schema->resolve(name, site.diagnostics);
    if (type == model::kNoType || std::ranges::count(ruled, type) > 0) continue;
    if (!own.beneath[type]) {
      site.diagnostics.warning(name.at,
                               fmt::format("no {} can be beneath {}, so its rules govern none",
                                           quote(name.value), site.quoted(id)),
                               "list the type at a scope above its entities");
    }
    ruled.push_back(type);
    state.ruled_types.set(type);
    state.rules.switch_on(id, type);
  }
  std::ranges::sort(ruled);
  state.entities.edit(id).set(Entity::kRuled);
}

}  // namespace

void add_entity_fields(Site& site, const EntityRecords& records) {
  Entities& entities = site.state.entities;
  for (const auto& [id, record] : records) {
    if (record->automatic) make_automatic(site, id, *record);
  }
  AttributeBuilder attributes(site);
  for (const auto& [id, given] : records) {
    const EntityRecord& record = *given;
    if (!record.name.empty()) entities.edit_profile(id).name = record.name;
    if (record.created_by) {
      const EntityId creator = site.references.entity(*record.created_by, "`created_by` is");
      entities.edit_profile(id).created_by = creator;
      if (creator != kNoEntity) site.state.links.add_reference(id, creator);
    }
    if (!record.groups.empty()) join_groups(site, id, record);
    if (!record.ruled.empty()) switch_rules_on(site, id, record);
    if (id != kRoot) entities.note_neighbours(id);
    attributes.add(id, record);
  }
}

}  // namespace ambit::engine
