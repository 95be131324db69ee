#include "naive/generator.h"

namespace ambit::naive {
namespace {

bool same_identity(const Rule& a, const Rule& b) {
  return a.at == b.at && a.allows == b.allows && a.who == b.who && a.only == b.only &&
         a.outside == b.outside && a.resource == b.resource;
}

Rule random_rule(const World& world, const Id& scope, const Entity& resource, Random& random) {
  Rule rule{.at = scope,
            .allows = random.percent(60),
            .who = random_grantee(world, random),
            .actions = {.all = random.percent(35)},
            .resource = random.percent(50) ? resource.id : Id{resource.id.type, "*"}};
  const bool whole_type = rule.who.id && rule.who.id->is_wildcard();
  if (random.percent(20)) rule.only = random.pick(principals_of(world))->id.type;
  if (random.percent(whole_type ? 45 : 15)) rule.outside = random.pick(groups_of(world))->id.type;
  if (rule.actions.all) return rule;
  for (std::size_t count = random.between(1, 3); count > 0; --count) {
    const std::string action = random_action(type_of(world, resource), random);
    if (!contains(rule.actions.names, action)) rule.actions.names.push_back(action);
  }
  return rule;
}

void add_unless_duplicate(World& world, Rule rule) {
  const auto twin = [&](const Rule& other) { return same_identity(rule, other); };
  if (std::ranges::none_of(world.rules, twin)) world.rules.push_back(std::move(rule));
}

void switch_on_rules(World& world, const Id& scope, const std::string& type) {
  for (Entity& entity : world.entities) {
    if (entity.id == scope && !contains(entity.ruled, type)) entity.ruled.push_back(type);
  }
}

// Rules are consulted only once a grant allows, so most ruled resources get a generous one.
void open_up(World& world, const Entity& resource, Random& random) {
  const Permission permission{
      .types = {.names = {resource.id.type}}, .actions = {.all = true}, .through_seal = true};
  const std::string key = "open" + std::to_string(world.roles.size());
  world.roles.push_back({.key = key, .permissions = {permission}});
  const Grantee to = random.percent(50) ? Grantee{} : Grantee{Id{"user", "*"}};
  try_to_add(world, {.to = to, .role = key, .at = *resource.parent});
}

// Rules come in clusters about one resource and its type, so that they compete.
void add_cluster(World& world, bool crowded, Random& random) {
  const Entity& resource = world.entities.at(random.between(1, world.entities.size() - 1));
  Entities scopes = way_to_root(world, entity_named(world, *resource.parent));
  std::erase_if(scopes, [&](const Entity* above) { return !type_of(world, *above).scope; });
  if (crowded || random.percent(70)) open_up(world, resource, random);

  for (const Entity* scope : random.some(scopes, 1, crowded ? 1 : 2)) {
    // The rest have rules that must stay without effect.
    if (crowded || random.percent(90)) switch_on_rules(world, scope->id, resource.id.type);
    for (std::size_t count = crowded ? 220 : random.below(14); count > 0; --count) {
      add_unless_duplicate(world, random_rule(world, scope->id, resource, random));
    }
  }
}

}  // namespace

void add_rules(World& world, Crowd crowd, Random& random) {
  if (crowd == Crowd::kRules) add_cluster(world, true, random);
  for (std::size_t count = random.below(4); count > 0; --count) add_cluster(world, false, random);
}

}  // namespace ambit::naive
