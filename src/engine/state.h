#pragma once

#include <memory>
#include <string>

#include "engine/index/entities.h"
#include "engine/index/grants.h"
#include "engine/index/holdings.h"
#include "engine/index/links.h"
#include "engine/index/rosters.h"
#include "engine/index/rules.h"
#include "model/roles.h"
#include "model/schema.h"

namespace ambit::engine {

// The model and the facts, indexed. A copy shares nearly all of its memory with the original, and
// may be changed while other threads read that.
struct State {
  const model::Type& type_of(EntityId id) const noexcept { return (*schema)[entities[id].type]; }
  Ref ref(EntityId id) const noexcept { return {type_of(id).name, entities.id_text(id)}; }
  // kNoEntity if it is not stored.
  EntityId find(Ref ref) const noexcept { return entities.find(schema->find(ref.type), ref.id); }

  std::shared_ptr<const model::Schema> schema;
  std::shared_ptr<const model::Roles> roles;
  Entities entities;
  Grants grants;
  Holdings holdings;
  Rules rules;
  Rosters rosters;
  Links links;
  // The types that some scope's rules govern.
  model::TypeSet ruled_types;
  // The model as it was written, ordered by name. Their positions mean nothing any more.
  std::shared_ptr<const std::vector<model::TypeRecord>> type_records;
  std::shared_ptr<const std::vector<model::RoleRecord>> role_records;
};

}  // namespace ambit::engine
