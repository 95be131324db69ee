#include "engine/construct/site.h"

#include <fmt/format.h>

#include "engine/change/ties.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::quote;

std::optional<Who> resolve_holding(Site& site, const model::Text& who, const model::Text& holding,
                                   std::string_view use) {
  const model::RoleId role =
      site.state.roles->resolve(holding, "`holding` names", site.diagnostics);
  if (who.value == "anyone" || Ref(who.value).id == "*") {
    site.diagnostics.error(who.at,
                           fmt::format("{} {}, which takes no `holding`", use, quote(who.value)),
                           "name the one entity at which the role must be held");
    return std::nullopt;
  }
  const EntityId at = site.references.entity(who, use);
  if (at == kNoEntity || role == model::kNoRole) return std::nullopt;
  site.check_usable(role, at, holding.at);
  return site.state.holdings.intern(at, role);
}

}  // namespace

std::string Site::quoted(EntityId id) const { return quote(state.ref(id).to_string()); }

bool Site::may_be_at_or_beneath(EntityId id, EntityId above) const {
  return above == kRoot || misplaced.contains(id) || state.entities.is_at_or_beneath(id, above);
}

bool Site::may_be_siblings(EntityId a, EntityId b) const {
  return misplaced.contains(a) || misplaced.contains(b) ||
         state.entities[a].parent == state.entities[b].parent;
}

std::optional<Who> Site::resolve_who(const model::Text& who,
                                     const std::optional<model::Text>& holding,
                                     std::string_view use) {
  if (holding) return resolve_holding(*this, who, *holding, use);
  if (who.value == "anyone") return Who(Who::Kind::kAnyone);
  const Ref ref(who.value);
  if (ref.id == "*") {
    const TypeId type =
        state.schema->resolve(model::Text{std::string(ref.type), who.at}, diagnostics);
    if (type == model::kNoType) return std::nullopt;
    if ((*state.schema)[type].principal) return Who(Who::Kind::kPrincipalType, type);
    if ((*state.schema)[type].group) return Who(Who::Kind::kGroupType, type);
  } else {
    const EntityId id = references.entity(who, use);
    if (id == kNoEntity) return std::nullopt;
    if (const std::optional<Who> own = own_form(state, id)) return own;
  }
  diagnostics.error(
      who.at, fmt::format("{} {}, which is neither a principal nor a group", use, quote(who.value)),
      fmt::format("add `holding: ROLE` to mean those who hold a role there, or set `principal: "
                  "true` on type {}",
                  quote(ref.type)));
  return std::nullopt;
}

void Site::check_usable(model::RoleId role, EntityId place, model::Position at) {
  const std::string& ref = (*state.roles)[role].owner;
  const EntityId owner = ref.empty() ? kNoEntity : state.find(ref);
  if (owner == kNoEntity || !state.type_of(owner).scope || may_be_at_or_beneath(place, owner))
    return;
  diagnostics.error(at,
                    fmt::format("role {} belongs to {}, so it cannot be used at {}",
                                quote((*state.roles)[role].key), quoted(owner), quoted(place)),
                    "use it at or beneath its `owner`, or give it an owner further up");
}

}  // namespace ambit::engine
