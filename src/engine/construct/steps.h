// The steps of `build`, in their order. `apply` takes most of them too, for the records that a
// change touches. Each reports what is wrong and keeps the rest.
#pragma once

#include <deque>
#include <vector>

#include "engine/construct/site.h"
#include "model/records.h"

namespace ambit::engine {

struct NumberedRecord {
  EntityId id = kNoEntity;
  const model::EntityRecord* record = nullptr;
};
using EntityRecords = std::vector<NumberedRecord>;

void define_roles(Site& site, const std::vector<model::RoleRecord>& records);

// Numbers the entities in the order of their types and ids, and settles parents and suspension.
EntityRecords add_tree(Site& site, const std::deque<model::EntityRecord>& records);
// Its parts. The first gives kNoType for a record that cannot be an entity.
TypeId type_of_entity(Site& site, const model::EntityRecord& record);
void link_parent(Site& site, EntityId id, const model::EntityRecord& record);
// For an entity that is in a cycle, or else too deep.
void report_misplaced(Site& site, EntityId id, model::Position at, bool cycle);

void add_entity_fields(Site& site, const EntityRecords& records);
void check_role_owners(Site& site, const std::vector<model::RoleRecord>& records);
void add_grants(Site& site, const std::deque<model::GrantRecord>& records);
void add_rules(Site& site, const std::deque<model::RuleRecord>& records);
// `on_create`, `support_role` and `admin_role`.
void check_templates(Site& site, const std::vector<model::TypeRecord>& records);

}  // namespace ambit::engine
