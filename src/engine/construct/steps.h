// The steps of `build`, in their order. Each reports what is wrong and keeps the rest.
#pragma once

#include <deque>
#include <vector>

#include "engine/construct/site.h"
#include "model/records.h"

namespace ambit::engine {

// By EntityId. Null for a root that no document mentions.
using EntityRecords = std::vector<const model::EntityRecord*>;

// Numbers the entities in the order of their types and ids, and settles parents and suspension.
EntityRecords add_tree(Site& site, const std::deque<model::EntityRecord>& records);
void add_entity_fields(Site& site, const EntityRecords& records);
void find_role_owners(Site& site, const std::vector<model::RoleRecord>& records);
void add_grants(Site& site, const std::deque<model::GrantRecord>& records);
void add_rules(Site& site, const std::deque<model::RuleRecord>& records);
// `on_create`, `support_role` and `admin_role`.
void check_templates(Site& site, const std::vector<model::TypeRecord>& records);

}  // namespace ambit::engine
