#include "naive/generator.h"

namespace ambit::naive {
namespace {

std::vector<const Type*> selected_types(const World& world, const Selection& selection) {
  std::vector<const Type*> types;
  for (const Type& type : world.types) {
    if (selection.all || contains(selection.names, type.name)) types.push_back(&type);
  }
  return types;
}

bool has_any(const Type& type, const Selection& actions) {
  const auto selected = [&](const std::string& name) { return contains(actions.names, name); };
  return actions.all || std::ranges::any_of(actions_and_bundles_of(type), selected);
}

// A condition may name only attributes of the types that its permission or role applies to.
std::vector<const Type*> types_served(const World& world, const Permission& permission) {
  std::vector<const Type*> types = selected_types(world, permission.types);
  std::erase_if(types, [&](const Type* type) { return !has_any(*type, permission.actions); });
  return types;
}

std::vector<const Type*> types_served(const World& world, const Role& role) {
  Strings keys = role.options;
  std::vector<const Type*> types;
  const auto visit = [&](const Role& each) {
    for (const Permission& permission : each.permissions) {
      for (const Type* type : types_served(world, permission)) {
        if (!contains(types, type)) types.push_back(type);
      }
    }
    for (const std::string& key : each.includes) {
      if (!contains(keys, key)) keys.push_back(key);
    }
  };
  visit(role);
  for (std::size_t next = 0; next < keys.size();) visit(role_named(world, keys[next++]));
  return types;
}

// `all`, or a list of what `draw` gives.
template <typename Draw>
Selection random_selection(std::size_t percent_all, std::size_t most, Random& random, Draw draw) {
  Selection selection{.all = random.percent(percent_all)};
  if (selection.all) return selection;
  for (std::size_t count = random.between(1, most); count > 0; --count) {
    const std::string name = draw();
    if (!contains(selection.names, name)) selection.names.push_back(name);
  }
  return selection;
}

Permission random_permission(const World& world, Random& random) {
  Permission permission;
  permission.types = random_selection(25, 5, random, [&] {
    return random.percent(75) ? random.pick(world.entities).id.type : random.pick(world.types).name;
  });
  const std::vector<const Type*> types = selected_types(world, permission.types);
  permission.actions =
      random_selection(15, 3, random, [&] { return random_action(*random.pick(types), random); });
  if (random.percent(35)) permission.reach = random.one_of({Reach::kBelow, Reach::kMembers});
  if (random.percent(40))
    permission.when = random_condition(world, types_served(world, permission), random);
  permission.through_seal = random.percent(20);
  return permission;
}

// Only roles made before it, so that there are no cycles.
Strings roles_to_build_on(const World& world, const Role& role) {
  Strings keys;
  for (const Role& other : world.roles) {
    const bool visible =
        role.owner ? is_usable_at(world, other, entity_named(world, *role.owner)) : !other.owner;
    if (visible && !other.when) keys.push_back(other.key);
  }
  return keys;
}

// Options that it includes, at any depth, are the ones that `without` can take away.
void add_options(const World& world, Role& role, Random& random) {
  Strings candidates = random.some(roles_to_build_on(world, role), 0, 2);
  for (const std::string& included : role.includes) {
    const Strings& indirect = role_named(world, included).includes;
    candidates.push_back(included);
    candidates.insert(candidates.end(), indirect.begin(), indirect.end());
  }
  for (const std::string& key : random.some(candidates, 1, 4)) {
    if (!contains(role.options, key)) role.options.push_back(key);
  }
}

Role random_role(const World& world, Random& random) {
  Role role{.key = "role" + std::to_string(world.roles.size())};
  if (random.percent(20)) role.owner = random.pick(scopes_of(world))->id;
  for (auto count = random.one_of({0, 1, 1, 1, 2, 2, 3}); count > 0; --count) {
    role.permissions.push_back(random_permission(world, random));
  }
  if (random.percent(55)) role.includes = random.some(roles_to_build_on(world, role), 1, 2);
  if (random.percent(60)) add_options(world, role, random);
  if (random.percent(25)) {
    role.when = random_condition(world, types_served(world, role), random);
    role.unmet = random.one_of({"", "mfa_required", "after_hours", "wrong_place", "wrong_place2"});
  }
  if (random.percent(10)) {
    role.at = random.some<std::string>({"platform", "tenant", "site", "team", "fleet"}, 2, 4);
  }
  return role;
}

}  // namespace

void add_roles(World& world, Crowd crowd, Random& random) {
  // One that can be granted anywhere, so that no world is without grants.
  world.roles.push_back({.key = "basic", .permissions = {random_permission(world, random)}});
  const std::size_t count =
      crowd == Crowd::kModel ? random.between(70, 140) : random.between(4, 12);
  while (world.roles.size() < count) world.roles.push_back(random_role(world, random));
}

bool is_usable_at(const World& world, const Role& role, const Entity& entity) {
  return !role.owner || is_at_or_beneath(world, entity, *role.owner);
}

}  // namespace ambit::naive
