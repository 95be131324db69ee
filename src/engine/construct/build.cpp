#include "engine/construct/build.h"

#include "engine/construct/steps.h"

namespace ambit::engine {

std::shared_ptr<const State> build(const model::Records& records, model::Diagnostics& diagnostics) {
  const auto state = std::make_shared<State>();
  state->schema = std::make_shared<const model::Schema>(records.types, diagnostics);
  state->roles = std::make_shared<const model::Roles>(records.roles, *state->schema, diagnostics);

  Site site(*state, diagnostics);
  const EntityRecords entities = add_tree(site, records.facts.entities);
  add_entity_fields(site, entities);
  find_role_owners(site, records.roles);
  add_grants(site, records.facts.grants);
  add_rules(site, records.facts.rules);
  check_templates(site, records.types);
  if (!diagnostics.failed()) state->rosters = Rosters(state->entities);
  return state;
}

}  // namespace ambit::engine
