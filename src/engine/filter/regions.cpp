#include "engine/filter/regions.h"

#include <fmt/format.h>

#include "model/text.h"

namespace ambit::engine {

using Shelf = Rosters::Shelf;

Regions::Regions(const State& state, const model::Type& type, const Columns& columns)
    : state_(state), type_(type), columns_(columns) {
  for (const model::Type& above : state.schema->types()) {
    holders_[above.id] = above.beneath[type.id];
    seals_[above.id] = holders_[above.id] && above.sealed;
  }
}

Predicate Regions::names(const Term& term, const std::vector<EntityId>& entities) const {
  std::vector<Value> refs;
  refs.reserve(entities.size());
  for (const EntityId id : entities) refs.emplace_back(state_.ref(id).to_string());
  return is_among(term, std::move(refs));
}

Predicate Regions::rows_of(const std::vector<EntityId>& entities) const {
  if (entities.empty()) return Predicate(false);
  if (columns_.id) return names(*columns_.id, entities);
  return Predicate::missing(fmt::format(
      "a column for `id`, because grants or rules single out some {}", model::quote(type_.name)));
}

Predicate Regions::unstored() const { return rows_of(descendants(kRoot, type_.id)).negated(); }

Predicate Regions::well_formed() const {
  Predicate valid(true);
  if (columns_.id) valid = is_among(*columns_.id, {type_.name + ":*", type_.name + ":", ""}, false);
  if (columns_.parent && type_.id != model::kPlatform && !type_.parents[model::kPlatform])
    valid = std::move(valid) & is_among(*columns_.parent, {}, false);
  return valid;
}

Predicate Regions::children(EntityId parent) const {
  const model::Type& parent_type = state_.type_of(parent);
  if (!type_.parents[parent_type.id]) return Predicate(false);
  if (parent == kRoot && columns_.parent)
    return is_null(*columns_.parent) | names(*columns_.parent, {kRoot});
  if (columns_.parent) return names(*columns_.parent, {parent});
  // A child is beneath its parent, and beneath nothing else that is.
  if (parent == kRoot || columns_.ancestor(parent_type.id)) {
    model::TypeSet between;
    for (const model::Type& type : state_.schema->types())
      between[type.id] = type.parents[parent_type.id] && holders_[type.id];
    if (std::optional<Predicate> direct = avoiding(parent, between)) return std::move(*direct);
  }
  return Predicate::missing(parent == kRoot || columns_.ancestor(parent_type.id)
                                ? "a column for `parent`"
                                : fmt::format("a column for `parent`, or one in `ancestors` for {}",
                                              model::quote(parent_type.name)));
}

std::vector<EntityId> Regions::descendants(EntityId owner, TypeId type) const {
  std::vector<EntityId> found;
  const auto take = [&](EntityId from, Shelf shelf) {
    for (const auto& entry : state_.rosters.range(state_.entities, from, shelf, type))
      found.push_back(entry.entity);
  };
  for (std::vector<EntityId> pending = {owner}; !pending.empty();) {
    const EntityId from = pending.back();
    pending.pop_back();
    if (!state_.type_of(from).beneath[type]) continue;
    take(from, Shelf::kChildren);
    if (Rosters::is_summarised(state_.entities, from)) {
      take(from, Shelf::kDeeper);
      take(from, Shelf::kBehindSeal);
      continue;
    }
    for (const model::Type& child : state_.schema->types()) {
      if (!child.beneath[type]) continue;
      for (const auto& entry :
           state_.rosters.range(state_.entities, from, Shelf::kChildren, child.id))
        pending.push_back(entry.entity);
    }
  }
  return found;
}

std::optional<Predicate> Regions::avoiding(EntityId owner, const model::TypeSet& types) const {
  const TypeId own_type = state_.entities[owner].type;
  const Term* own = columns_.ancestor(own_type);
  if (!own && owner != kRoot) return std::nullopt;
  std::vector<Predicate> parts;
  if (own) {
    std::vector<EntityId> nearest =
        types[own_type] ? std::vector<EntityId>() : descendants(owner, own_type);
    nearest.push_back(owner);
    parts.push_back(names(*own, nearest));
  }
  for (const model::Type& type : state_.schema->types()) {
    if (!types[type.id] || type.id == own_type || !(*state_.schema)[own_type].beneath[type.id])
      continue;
    const Term* column = columns_.ancestor(type.id);
    if (!column) {
      if (descendants(owner, type.id).empty()) continue;
      return std::nullopt;
    }
    // The nearest one above the row must be the nearest one above the owner.
    EntityId above = owner;
    while (above != kNoEntity && state_.entities[above].type != type.id)
      above = state_.entities[above].parent;
    parts.push_back(above == kNoEntity ? is_null(*column) : names(*column, {above}));
  }
  return Predicate::all(std::move(parts));
}

Predicate Regions::beneath(EntityId owner, bool through_seals) const {
  if (!holders_[state_.entities[owner].type]) return Predicate(false);
  if (std::optional<Predicate> whole = avoiding(owner, through_seals ? model::TypeSet() : seals_))
    return std::move(*whole);
  return children(owner) |
         beneath_each(owner, Shelf::kChildren, state_.type_of(owner).beneath, through_seals);
}

Predicate Regions::beneath_members(EntityId group, bool through_seals) const {
  const model::TypeSet& members = state_.type_of(group).members;
  if (!state_.entities[group].is(Entity::kAutomatic))
    return beneath_each(group, Shelf::kMembers, members, through_seals);

  // It is all that is beneath the group's parent, but for other kinds of children.
  const EntityId owner = state_.entities[group].parent;
  const TypeId owner_type = state_.entities[owner].type;
  model::TypeSet others;
  model::TypeSet beneath_members;
  for (const model::Type& child : state_.schema->types()) {
    if (!child.parents[owner_type] || !holders_[child.id]) continue;
    others[child.id] = !members[child.id];
    if (members[child.id]) beneath_members |= child.beneath;
  }
  if (holders_[owner_type] && !type_.parents[owner_type] && (others & beneath_members).none()) {
    if (auto whole = avoiding(owner, through_seals ? others : others | seals_))
      return std::move(*whole);
  }
  return beneath_each(owner, Shelf::kChildren, members, through_seals);
}

Predicate Regions::beneath_each(EntityId owner, Shelf shelf, const model::TypeSet& types,
                                bool through_seals) const {
  std::vector<Predicate> parts;
  for (const model::Type& type : state_.schema->types()) {
    if (!types[type.id] || !holders_[type.id] || (type.sealed && !through_seals)) continue;
    for (const auto& entry : state_.rosters.range(state_.entities, owner, shelf, type.id)) {
      parts.push_back(beneath(entry.entity, through_seals));
      if (parts.back().lacks_column()) return std::move(parts.back());
    }
  }
  return Predicate::any(std::move(parts));
}

}  // namespace ambit::engine
