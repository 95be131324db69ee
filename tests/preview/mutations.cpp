#include "preview/mutations.h"

#include <array>

#include "naive/generator.h"

namespace ambit::testing {
namespace {

using namespace naive;

template <typename Item>
Item& one_in(std::vector<Item>& items, Random& random) {
  return items.at(random.below(items.size()));
}

template <typename Item>
void toggle(std::vector<Item>& items, const Item& item) {
  if (std::erase(items, item) == 0) items.push_back(item);
}

template <typename Item>
void drop_one(std::vector<Item>& items, Random& random) {
  items.erase(items.begin() + (&one_in(items, random) - items.data()));
}

Entity& editable(World& world, const Entity* entity) {
  return world.entities.at(static_cast<std::size_t>(entity - world.entities.data()));
}

// Often a group or a parent, on which more depends.
Entity& some_entity(World& world, Random& random) {
  if (random.percent(25)) return editable(world, random.pick(groups_of(world)));
  return editable(world, random.pick(way_to_root(world, random.pick(world.entities))));
}

Type& some_type(World& world, Random& random) {
  const std::string name = random.pick(world.entities).id.type;
  return *std::ranges::find(world.types, name, &Type::name);
}

Role& granted_role(World& world, Random& random) {
  const Role& role = role_named(world, random.pick(world.grants).role);
  const std::string key =
      role.includes.empty() || random.percent(60) ? role.key : random.pick(role.includes);
  return *std::ranges::find(world.roles, key, &Role::key);
}

void create_entity(World& world, Random& random) {
  Entity entity = some_entity(world, random);
  entity.id.id = "new" + std::to_string(random.next());
  entity.automatic = type_of(world, entity).is_group() && random.percent(50);
  world.entities.push_back(entity);
  if (random.percent(50)) try_to_add(world, {random_grantee(world, random), "basic", entity.id});
}

void delete_entity(World& world, Random& random) {
  const Id top = world.entities.at(random.between(1, world.entities.size() - 1)).id;
  std::vector<Id> gone;
  for (const Entity& entity : world.entities) {
    if (is_at_or_beneath(world, entity, top)) gone.push_back(entity.id);
  }
  const auto is_gone = [&](const std::optional<Id>& id) { return id && contains(gone, *id); };
  std::erase_if(world.entities, [&](const Entity& entity) { return is_gone(entity.id); });
  std::erase_if(world.grants,
                [&](const Grant& grant) { return is_gone(grant.at) || is_gone(grant.to.id); });
  std::erase_if(world.rules, [&](const Rule& rule) {
    return is_gone(rule.at) || is_gone(rule.who.id) || is_gone(rule.resource);
  });
  for (Entity& entity : world.entities) {
    std::erase_if(entity.groups, is_gone);
    if (is_gone(entity.created_by)) entity.created_by.reset();
    std::vector<Property> attrs = entity.attrs.entries();
    std::erase_if(attrs, [&](const Property& each) { return is_gone(as_ref(each.value)); });
    entity.attrs = Properties(attrs);
  }
}

void move_entity(World& world, Random& random) {
  Entity& entity = random.percent(50) ? some_entity(world, random) : one_in(world.entities, random);
  entity.parent =
      random
          .pick(entities_where(world,
                               [&](const Entity& each) {
                                 return contains(type_of(world, entity).parents, each.id.type) &&
                                        !is_at_or_beneath(world, each, entity.id);
                               }))
          ->id;
  entity.groups.clear();
  for (Entity& member : world.entities) std::erase(member.groups, entity.id);
}

void change_groups(World& world, Random& random) {
  const Entity& group = *random.pick(groups_of(world));
  const Entities members =
      entities_where(world, [&](const Entity& each) { return could_hold(world, group, each); });
  toggle(editable(world, random.pick(members)).groups, group.id);
}

void change_automatic(World& world, Random& random) {
  Entity& group = editable(world, random.pick(groups_of(world)));
  group.automatic = !group.automatic;
  for (Entity& member : world.entities) std::erase(member.groups, group.id);
}

void change_attributes(World& world, Random& random) {
  Entity& entity = one_in(world.entities, random);
  for (const Attribute& attribute : type_of(world, entity).attrs) {
    if (random.percent(50))
      entity.attrs.set(attribute.name, random_value(world, attribute.kind, random));
  }
  if (entity.parent && random.percent(50))
    entity.created_by = random.pick(principals_of(world))->id;
}

void change_active(World& world, Random& random) {
  Entity& entity = random.percent(50) ? some_entity(world, random) : one_in(world.entities, random);
  entity.active = !entity.active;
}

void change_ruled(World& world, Random& random) {
  Entity& scope = editable(world, random.pick(scopes_of(world)));
  toggle(scope.ruled,
         scope.ruled.empty() ? random.pick(world.entities).id.type : Strings(scope.ruled).front());
}

void add_grant(World& world, Random& random) {
  const Grantee to = random_grantee(world, random);
  const std::string role = random.pick(world.roles).key;
  try_to_add(world, {to, role, some_entity(world, random).id});
}

void change_until(World& world, Random& random) {
  using std::chrono::seconds;
  one_in(world.grants, random).until = random.one_of<std::optional<Deadline>>(
      {std::nullopt, Deadline{"2020-06-01T12:00:00Z", kBoundary},
       Deadline{"2020-06-01T12:00:02Z", kBoundary + seconds(2)}});
}

void change_options(World& world, Random& random) {
  Grant& grant = one_in(world.grants, random);
  const std::string option = random.pick(role_named(world, grant.role).options);
  toggle(random.percent(50) ? grant.with : grant.without, option);
}

void add_rule(World& world, Random& random) {
  Rule rule = random.pick(world.rules);
  rule.allows = !rule.allows;
  if (random.percent(70)) rule.who = random_grantee(world, random);
  if (random.percent(40)) rule.resource.id = "*";
  world.rules.push_back(rule);
}

void change_rule(World& world, Random& random) {
  Selection& actions = one_in(world.rules, random).actions;
  actions = actions.all ? Selection{.names = {"read"}} : Selection{.all = true};
}

void change_permission(World& world, Random& random) {
  Permission& permission = one_in(granted_role(world, random).permissions, random);
  const std::size_t roll = random.below(4);
  if (roll == 0) permission.through_seal = !permission.through_seal;
  if (roll == 1) permission.reach = random.one_of({Reach::kTree, Reach::kBelow, Reach::kMembers});
  if (roll == 2) permission.actions = {.all = true};
  if (roll == 3) permission = random.pick(random.pick(world.roles).permissions);
}

void change_condition(World& world, Random& random) {
  Role& role = granted_role(world, random);
  std::optional<Condition>& when =
      random.percent(30) ? role.when : one_in(role.permissions, random).when;
  when = random_condition(world, {&some_type(world, random)}, random);
  if (random.percent(25)) when.reset();
}

void change_includes(World& world, Random& random) {
  const std::string key = random.pick(world.roles).key;
  toggle(granted_role(world, random).includes, key);
}

void change_trait(World& world, Random& random) {
  bool Type::* const trait =
      random.one_of({&Type::sealed, &Type::principal, &Type::external, &Type::scope});
  Type& type = some_type(world, random);
  type.*trait = !(type.*trait);
}

void change_actions(World& world, Random& random) {
  Type& type = some_type(world, random);
  if (random.percent(50))
    return toggle<std::string>(type.actions, random.one_of({"run", "publish", "seal"}));
  const std::string action = random.one_of({"read", "update", "delete"});
  toggle(one_in(type.bundles, random).actions, action);
}

void change_relations(World& world, Random& random) {
  const std::string other = random.pick(world.entities).id.type;
  Type& type = some_type(world, random);
  toggle(type.is_group() && random.percent(50) ? type.members : type.parents, other);
}

void declare_attribute(World& world, Random& random) {
  const Attribute attribute = random.pick(usual_attributes());
  some_type(world, random).attrs.push_back(attribute);
}

void add_type(World& world, Random& random) {
  const bool external = random.percent(50);
  const std::string parent = random.pick(world.entities).id.type;
  // Its name comes first, so the other types get new numbers.
  world.types.push_back(
      {.name = "a" + std::to_string(random.next()), .parents = {parent}, .external = external});
}

}  // namespace

std::span<const Mutation> mutations() {
  static constexpr auto kAll = std::to_array<Mutation>({
      {"create", create_entity},
      {"delete", delete_entity},
      {"move", move_entity},
      {"groups", change_groups},
      {"auto", change_automatic},
      {"attributes", change_attributes},
      {"active", change_active},
      {"ruled", change_ruled},
      {"new grant", add_grant},
      {"revoke", [](World& world, Random& random) { drop_one(world.grants, random); }},
      {"until", change_until},
      {"options", change_options},
      {"new rule", add_rule},
      {"drop rule", [](World& world, Random& random) { drop_one(world.rules, random); }},
      {"rule's actions", change_rule},
      {"permission", change_permission},
      {"condition", change_condition},
      {"includes", change_includes},
      {"trait", change_trait},
      {"actions", change_actions},
      {"relations", change_relations},
      {"declare", declare_attribute},
      {"new type", add_type},
  });
  return kAll;
}

}  // namespace ambit::testing
