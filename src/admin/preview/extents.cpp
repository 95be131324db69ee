#include "admin/preview/extents.h"

#include <algorithm>
#include <set>
#include <string>

#include "admin/preview/conditions.h"

namespace ambit::admin::impact {
namespace {

using engine::Access;
using engine::State;
using Names = std::set<std::string_view>;

Names names_in(const State& state, const model::TypeSet& types) {
  Names names;
  for (const model::Type& type : state.schema->types()) {
    if (types[type.id]) names.insert(type.name);
  }
  return names;
}

Names keys_of(const State& state, const std::vector<model::RoleId>& roles) {
  Names keys;
  for (const model::RoleId role : roles) keys.insert((*state.roles)[role].key);
  return keys;
}

Names bundles_with(const model::Type& type, model::ActionId action) {
  Names names;
  for (std::size_t verb = type.action_count; verb < type.expansions.size(); ++verb) {
    if (std::ranges::count(type.expansions[verb], action) > 0) {
      names.insert(type.verbs.names()[verb]);
    }
  }
  return names;
}

void add_names(const model::Expression& expression, std::set<std::string>& names) {
  if (!expression.name.key.empty()) names.insert(expression.name.to_string());
  for (const model::Expression& operand : expression.operands) add_names(operand, names);
}

void add_names_read(const model::Roles& roles, std::set<std::string>& names) {
  for (model::RoleId id = 0; id < roles.size(); ++id) {
    if (roles[id].when) add_names(roles[id].when->root, names);
    for (const model::Permission& permission : roles[id].permissions) {
      if (permission.when) add_names(permission.when->root, names);
    }
  }
}

// Whether a condition reads, after `root`, an attribute that the two do not declare alike.
bool read_attributes_differ(const SharedType& type, const std::string& root,
                            const std::set<std::string>& read) {
  Both<std::set<std::pair<std::string_view, model::Kind>>> declared;
  for (const Side side : kSides) {
    for (const model::Attribute& attribute : type.in[side]->attributes) {
      if (read.contains(root + attribute.name))
        declared[side].emplace(attribute.name, attribute.kind);
    }
  }
  return declared[kBefore] != declared[kAfter];
}

Actions redefined_actions(const SharedType& type) {
  Actions actions;
  for (std::size_t i = 0; i < type.actions.size(); ++i) {
    const auto [before, after] = type.actions[i].id;
    actions[i] = !before || !after ||
                 bundles_with(*type.in[kBefore], *before) != bundles_with(*type.in[kAfter], *after);
  }
  return actions;
}

std::string spell(engine::Coverage coverage, const model::Condition* when) {
  using engine::Relation;
  std::string text;
  for (const Relation relation : {Relation::kSelf, Relation::kMember, Relation::kBeneath}) {
    for (const bool sealed : {false, true}) text += coverage.reaches(relation, sealed) ? '+' : '-';
  }
  return when ? text + when->source : text;
}

// Equal for two that give the operation alike.
std::vector<std::string> spell(const Access& access, model::Operation operation) {
  if (access.coverage[operation].empty()) return {};
  std::vector<std::string> parts = {spell(access.coverage[operation], access.when.get())};
  for (const Access::Conditional& permission : access.conditionals_for(operation)) {
    parts.push_back(spell(permission.coverage, permission.when.get()));
  }
  return parts;
}

bool is_wide(const Access& access, model::Operation operation) {
  if (access.when && is_about_own(*access.when)) return false;
  // Each reach covers members.
  return access.coverage[operation].reaches(engine::Relation::kMember) ||
         std::ranges::any_of(access.conditionals_for(operation),
                             [](const auto& each) { return !is_about_own(*each.when); });
}

// The same role and options in the other model. Nothing if that lacks one of them.
std::optional<Access> counterpart(const State& own, const State& other, const Access& access) {
  bool all_found = true;
  const auto find = [&](std::vector<model::RoleId> roles) {
    for (model::RoleId& role : roles) {
      role = other.roles->find((*own.roles)[role].key);
      all_found = all_found && role != model::kNoRole;
    }
    std::ranges::sort(roles);
    return roles;
  };
  const model::RoleId role = find({access.role}).front();
  std::vector<model::RoleId> with = find(access.with);
  std::vector<model::RoleId> without = find(access.without);
  if (!all_found) return std::nullopt;
  return Access(*other.schema, *other.roles, role, std::move(with), std::move(without));
}

}  // namespace

Extent extent_of(const Sides& sides, Operations operations) {
  Extent extent{std::move(operations), {}};
  for (const model::Type& type : sides[kAfter].schema->types()) {
    extent.types[type.id] = std::ranges::any_of(
        sides.types()[type.id].facets,
        [&](const Facet& facet) { return sides.asked(facet, extent.operations).any(); });
  }
  return extent;
}

bool overlap(const Operations& a, const Operations& b) {
  for (std::size_t type = 0; type < a.size(); ++type) {
    if ((a[type] & b[type]).any()) return true;
  }
  return false;
}

void unite(Operations& all, const Operations& more) {
  for (std::size_t type = 0; type < all.size(); ++type) all[type] |= more[type];
}

Extents::Extents(const Sides& sides, bool types_differ)
    : sides_(sides), retyped_(sides.no_operations()) {
  if (types_differ) compare_types();
}

void Extents::compare_types() {
  std::set<std::string> read;
  for (const Side side : kSides) add_names_read(*sides_[side].roles, read);
  for (std::size_t number = 0; number < retyped_.size(); ++number) {
    const SharedType& type = sides_.types()[number];
    retyped_[number].set();
    if (!type.in[kBefore] || !type.in[kAfter]) continue;
    const model::Type& before = *type.in[kBefore];
    const model::Type& after = *type.in[kAfter];
    const auto differ = [&](model::TypeSet model::Type::* set) {
      return names_in(sides_[kBefore], before.*set) != names_in(sides_[kAfter], after.*set);
    };
    reshaped_ = reshaped_ || before.sealed != after.sealed || before.principal != after.principal ||
                differ(&model::Type::members) ||
                (after.principal && read_attributes_differ(type, "subject.", read));
    if (before.external != after.external || read_attributes_differ(type, "resource.", read))
      continue;
    if (!differ(&model::Type::parents)) {
      retyped_[number] = redefined_actions(type);
    } else if (!after.external) {
      retyped_[number] = redefined_actions(type).set(model::kCreate);
    }
  }
}

const Extents::OfGrant& Extents::of(Side side, const engine::Grant& grant) {
  const Access& access = sides_[side].grants.access(grant);
  const auto [entry, fresh] = known_.try_emplace({side, &access});
  OfGrant& extents = entry->second;
  if (!fresh) return extents;
  const auto given = [&](model::Operation each) { return !access.coverage[each].empty(); };
  const auto wide = [&](model::Operation each) { return is_wide(access, each); };
  extents.all = extent_of(sides_, sides_.operations_where(side, given));
  extents.wide = extent_of(sides_, sides_.operations_where(side, wide));
  extents.altered = {sides_.no_operations(), {}};
  if (sides_[kBefore].roles != sides_[kAfter].roles) compare_models(side, access, extents);
  return extents;
}

void Extents::compare_models(Side side, const Access& access, OfGrant& extents) const {
  const Side far = 1 - side;
  const std::optional<Access> other = counterpart(sides_[side], sides_[far], access);
  // Then the grant itself is edited.
  if (!other) return;
  extents.other_roles =
      keys_of(sides_[side], access.effective) != keys_of(sides_[far], other->effective);
  Operations altered = extents.all.operations;
  for (std::size_t number = 0; number < altered.size(); ++number) {
    const SharedType& type = sides_.types()[number];
    for (std::size_t i = 0; i < type.actions.size(); ++i) {
      if (!altered[number][i] || retyped_[number][i]) continue;
      const auto& id = type.actions[i].id;
      altered[number][i] = spell(access, type.in[side]->operation(*id[side])) !=
                           spell(*other, type.in[far]->operation(*id[far]));
    }
  }
  extents.altered = extent_of(sides_, std::move(altered));
}

}  // namespace ambit::admin::impact
