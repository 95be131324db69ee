#include "naive/generator.h"

namespace ambit::naive {
namespace {

// A fixed cast, so that every world has scopes, principals, groups and rows. The traits that
// interact with those are left to chance.
std::vector<Type> cast_of_types() {
  const Strings places = {"platform", "tenant", "site"};
  return {
      {.name = "platform", .scope = true},
      {.name = "tenant", .parents = {"platform"}, .scope = true},
      {.name = "site", .parents = places, .scope = true},
      {.name = "user", .parents = places, .principal = true},
      {.name = "device", .parents = {"platform", "tenant", "site", "device"}, .principal = true},
      {.name = "asset", .parents = {"tenant", "site", "device", "fleet"}},
      {.name = "team", .parents = places, .members = {"user"}},
      {.name = "fleet", .parents = places, .members = {"device", "asset"}},
      {.name = "reading", .parents = {"site", "device", "asset"}, .external = true},
  };
}

void add_new(Strings& names, const Strings& more) {
  for (const std::string& name : more) {
    if (!contains(names, name)) names.push_back(name);
  }
}

void vary_traits(Type& type, Random& random) {
  type.sealed = random.percent(type.name == "tenant" ? 60 : 15);
  type.scope = type.scope || random.percent(12);
  type.external = type.external || random.percent(10);
  type.one_role = type.scope && random.percent(15);
  if (!type.is_group()) type.principal = type.principal || random.percent(8);
  const Strings parents = {"platform", "tenant", "site", "user", "device", "team", "fleet"};
  add_new(type.parents, random.some(parents, 0, 2));
  if (type.is_group()) {
    add_new(type.members, random.some<std::string>({"user", "device", "site", "reading"}, 1, 3));
  }
}

void add_actions(Type& type, Random& random) {
  type.actions = random.some<std::string>({"run", "publish", "tune"}, 0, 2);
  if (type.name == "platform") return;
  // So `tune` is an action of some types and a bundle of others.
  for (const char* name : {"manage", "tune"}) {
    if (contains(type.actions, name) || !random.percent(45)) continue;
    Strings actions = {"read", "create", "update"};
    add_new(actions, type.actions);
    type.bundles.push_back({name, random.some(actions, 1, 3)});
  }
}

void add_attributes(Type& type, Random& random) {
  for (Attribute attribute : random.some(usual_attributes(), 2, 5)) {
    if (random.percent(10)) attribute.kind = random_kind(random);
    attribute.required = type.name != "platform" && random.percent(5);
    type.attrs.push_back(attribute);
  }
}

void crowd_the_model(World& world, Random& random) {
  for (Type& type : world.types) {
    const auto count = random.one_of<std::size_t>({0, 60, 130, 230});
    for (std::size_t n = 0; n < count; ++n) type.actions.push_back("act" + std::to_string(n));
    if (count > 0 && type.name != "platform") {
      type.bundles.push_back({"sundry", random.some(type.actions, 2, 4)});
    }
  }
  for (int n = 0; n < 70; ++n) {
    world.types.push_back({.name = "spare" + std::to_string(n), .parents = {"platform", "site"}});
  }
}

}  // namespace

void add_types(World& world, Crowd crowd, Random& random) {
  world.types = cast_of_types();
  for (Type& type : world.types) {
    if (type.name != "platform") vary_traits(type, random);
    if (type.name != "platform" || random.percent(30)) add_attributes(type, random);
    add_actions(type, random);
  }
  if (crowd == Crowd::kModel) crowd_the_model(world, random);
}

std::string random_action(const Type& type, Random& random) {
  const std::size_t roll = random.below(100);
  if (roll < 12 && !type.bundles.empty()) return random.pick(type.bundles).name;
  if (roll < 28 && !type.actions.empty()) return random.pick(type.actions);
  if (roll < 90) return random.one_of({"read", "read", "create", "update"});
  return random.pick(actions_of(type));
}

}  // namespace ambit::naive
