#include "engine/construct/build.h"

#include <algorithm>

#include "engine/construct/steps.h"

namespace ambit::engine {
namespace {

template <typename Record>
std::shared_ptr<const std::vector<Record>> sorted_by(model::Text Record::* name,
                                                     std::vector<Record> records) {
  std::ranges::sort(records, {},
                    [&](const Record& record) { return std::string_view((record.*name).value); });
  return std::make_shared<const std::vector<Record>>(std::move(records));
}

}  // namespace

void define_roles(Site& site, const std::vector<model::RoleRecord>& records) {
  site.state.roles =
      std::make_shared<const model::Roles>(records, *site.state.schema, site.diagnostics);
  site.state.role_records = sorted_by(&model::RoleRecord::key, records);
}

std::shared_ptr<const State> build(const model::Records& records, model::Diagnostics& diagnostics) {
  const auto state = std::make_shared<State>();
  state->schema = std::make_shared<const model::Schema>(records.types, diagnostics);
  state->type_records = sorted_by(&model::TypeRecord::name, records.types);

  Site site(*state, diagnostics);
  define_roles(site, records.roles);
  add_entity_fields(site, add_tree(site, records.facts.entities));
  check_role_owners(site, records.roles);
  add_grants(site, records.facts.grants);
  add_rules(site, records.facts.rules);
  check_templates(site, records.types);
  state->rosters = Rosters(state->entities);
  return state;
}

}  // namespace ambit::engine
