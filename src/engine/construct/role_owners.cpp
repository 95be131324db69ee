#include <fmt/format.h>

#include <map>

#include "engine/construct/steps.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::quote;

EntityId find_owner(Site& site, const model::Text& ref) {
  const EntityId owner = site.references.entity(ref, "the role's owner is");
  if (owner == kNoEntity || site.state.type_of(owner).scope) return owner;
  site.diagnostics.error(ref.at,
                         fmt::format("{} cannot own a role: it is not a scope", site.quoted(owner)),
                         fmt::format("name a scope, or set `scope: true` on type {}",
                                     quote(site.state.type_of(owner).name)));
  return kNoEntity;
}

// A role may name only roles that are usable wherever it is.
void check_named_roles(Site& site, const model::RoleRecord& record, EntityId owner) {
  const model::Roles& roles = *site.state.roles;
  for (const auto* keys : {&record.includes, &record.options, &record.assignable}) {
    for (const model::Text& key : *keys) {
      const model::RoleId named = roles.find(key.value);
      if (named == model::kNoRole || roles[named].owner.empty()) continue;
      if (record.owner) {
        site.check_usable(named, owner, key.at);
        continue;
      }
      site.diagnostics.error(key.at,
                             fmt::format("built-in role {} names the custom role {}",
                                         quote(record.key.value), quote(key.value)),
                             "give this role an `owner` too, or take the other's away");
    }
  }
}

}  // namespace

void check_role_owners(Site& site, const std::vector<model::RoleRecord>& records) {
  const model::Roles& roles = *site.state.roles;

  std::vector<std::pair<const model::RoleRecord*, EntityId>> owned;
  std::map<std::pair<EntityId, std::string_view>, model::Position> names;
  for (const model::RoleRecord& record : records) {
    const model::RoleId id = roles.find(record.key.value);
    const EntityId owner = record.owner ? find_owner(site, *record.owner) : kRoot;
    if (id == model::kNoRole || owner == kNoEntity) continue;
    owned.emplace_back(&record, owner);
    if (!record.owner || !record.name) continue;
    const auto [entry, fresh] = names.try_emplace({owner, record.name->value}, record.name->at);
    if (fresh) continue;
    site.diagnostics.duplicate(
        fmt::format("the role name {} in {}", quote(record.name->value), site.quoted(owner)),
        entry->second, record.name->at);
  }
  for (const auto& [record, owner] : owned) check_named_roles(site, *record, owner);
}

}  // namespace ambit::engine
