#include "naive/generator.h"

namespace ambit::naive {
namespace {

// Ids that an engine might confuse with each other, with an id of another type, or with syntax.
std::string awkward_id(Random& random) {
  switch (random.below(8)) {
    case 0:
    case 1:
      return random.one_of({"ana", "Ana", "ANA", "ana ", "a", "b", "root", "anyone", "all"});
    case 2:
      return random.one_of({"a:b", ":", "a:", "user:ana", "a#b", "a/b", "**", "a*", "%", "$self"});
    case 3:
      return random.one_of(
          {R"("a")", "o'hara", R"(a\b)", "😀", "😁", "\u00e9", "e\u0301", "\uffee"});
    case 4: {
      std::string longest(1024, 'x');
      const auto place = random.one_of<std::size_t>({0, 512, 1023});
      longest[place] = random.one_of({'y', 'z'});
      return longest;
    }
    default: {
      // Of every length at which a key might stop fitting in place, and alike but for one byte.
      std::string id(random.percent(70) ? random.between(30, 60) : random.between(6, 29), 'k');
      const auto place = random.one_of<std::size_t>({0, id.size() / 2, id.size() - 1});
      id[place] = random.one_of({'k', 'l', 'm'});
      return id;
    }
  }
}

Id add_entity(World& world, const std::string& type, Id parent, Random& random) {
  Id id{type, awkward_id(random)};
  // Some twin the entity before, so that a wrong match has a victim.
  if (random.percent(15)) {
    id.id = world.entities.back().id.id;
    if (id.id.back() >= 'a' && id.id.back() <= 'z') id.id.back() -= 'a' - 'A';
  }
  if (random.percent(45) || find_entity(world, id)) {
    id.id = "e" + std::to_string(world.entities.size());
  }
  world.entities.push_back({.id = id, .parent = std::move(parent)});
  return id;
}

// Often beside another entity, since only siblings can share a group.
void add_somewhere(World& world, const Type& type, Random& random) {
  const bool beside = random.percent(60);
  std::vector<Id> places;
  for (const Entity& entity : world.entities) {
    const Id& place = beside && entity.parent ? *entity.parent : entity.id;
    if (contains(type.parents, place.type)) places.push_back(place);
  }
  if (!places.empty()) add_entity(world, type.name, random.pick(places), random);
}

void add_chain(World& world, Id parent, Random& random) {
  for (std::size_t levels = random.between(21, 40); levels > 0; --levels) {
    parent = add_entity(world, "site", parent, random);
    if (random.percent(30)) {
      add_entity(world, random.one_of({"user", "device", "team", "fleet"}), parent, random);
    }
  }
}

void add_joiner(World& world, const Id& parent, Random& random) {
  std::vector<Id> teams(random.between(11, 24));
  for (Id& team : teams) team = add_entity(world, "team", parent, random);
  add_entity(world, "user", parent, random);
  world.entities.back().groups = teams;
}

void add_many(World& world, const std::string& type, std::size_t count, const Id& parent,
              Random& random) {
  for (; count > 0; --count) add_entity(world, type, parent, random);
}

void add_crowd(World& world, Crowd crowd, const Id& site, Random& random) {
  if (crowd == Crowd::kGroups) add_joiner(world, site, random);
  if (crowd == Crowd::kDepth) add_chain(world, site, random);
  if (crowd == Crowd::kGrants || crowd == Crowd::kRules) add_many(world, "user", 60, site, random);
  if (crowd == Crowd::kSiblings) {
    const std::string type = random.one_of({"user", "device", "asset"});
    add_many(world, type, random.between(200, 320), site, random);
  }
}

void add_details(const World& world, const Entities& principals, const Entities& groups,
                 Entity& entity, Random& random) {
  const Type& type = type_of(world, entity);
  for (const Attribute& attribute : type.attrs) {
    if (attribute.required || random.percent(55)) {
      entity.attrs.set(attribute.name, random_value(world, attribute.kind, random));
    }
  }
  if (!entity.parent) return;
  entity.active = !random.percent(type.is_group() ? 10 : 4);
  if (random.percent(40)) entity.created_by = random.pick(principals)->id;
  for (const Entity* group : groups) {
    if (group->automatic || contains(entity.groups, group->id)) continue;
    if (could_hold(world, *group, entity) && random.percent(45)) entity.groups.push_back(group->id);
  }
}

}  // namespace

void add_entities(World& world, Crowd crowd, Random& random) {
  world.entities.push_back({.id = root_id()});
  const Id tenant = add_entity(world, "tenant", root_id(), random);
  const Id site = add_entity(world, "site", random.percent(70) ? tenant : root_id(), random);
  for (const char* type : {"user", "device", "team", "fleet"})
    add_entity(world, type, site, random);

  const Strings common = {"site", "user", "user", "device", "team", "fleet"};
  for (std::size_t count = random.between(8, 40); count > 0; --count) {
    const Type& type =
        random.percent(45) ? *find_type(world, random.pick(common)) : random.pick(world.types);
    add_somewhere(world, type, random);
  }
  // Before the crowd, whose groups list their members.
  for (Entity& entity : world.entities) {
    entity.automatic = type_of(world, entity).is_group() && random.percent(25);
  }
  add_crowd(world, crowd, site, random);
  const Entities principals = principals_of(world);
  const Entities groups = groups_of(world);
  for (Entity& entity : world.entities) add_details(world, principals, groups, entity, random);
}

Entities principals_of(const World& world) {
  return entities_where(world, [&](const Entity& each) { return type_of(world, each).principal; });
}

Entities groups_of(const World& world) {
  return entities_where(world, [&](const Entity& each) { return type_of(world, each).is_group(); });
}

Entities scopes_of(const World& world) {
  return entities_where(world, [&](const Entity& each) { return type_of(world, each).scope; });
}

}  // namespace ambit::naive
