#include "naive/generator.h"

namespace ambit::naive {
namespace {

using std::chrono::microseconds;
using std::chrono::seconds;
using std::chrono::sys_days;
using std::chrono::year;

Deadline random_deadline(Random& random) {
  return random.one_of<Deadline>({
      {"2020-06-01T12:00:00Z", kBoundary},
      {"2020-06-01T14:30:00+02:30", kBoundary},
      {"2020-05-31T23:00:00-13:00", kBoundary},
      {"2020-06-01T12:00:00.000001Z", kBoundary + microseconds{1}},
      {"2020-06-01T11:59:59.999999Z", kBoundary - microseconds{1}},
      {"2020-06-01T12:00:01Z", kBoundary + seconds{1}},
      {"1970-01-01T00:00:00Z", Time{}},
      {"2999-01-01T00:00:00Z", sys_days{year{2999} / 1 / 1}},
  });
}

// Groups, and entities with much beneath them, more often than their numbers would give.
const Entity& random_target(const World& world, Random& random) {
  if (random.percent(30)) return *random.pick(groups_of(world));
  return *random.pick(way_to_root(world, random.pick(world.entities)));
}

Grantee random_holders(const World& world, Random& random) {
  if (world.grants.empty() || random.percent(10)) return {random_target(world, random).id, "basic"};
  const Grant& grant = random.pick(world.grants);
  const Role& role = role_named(world, grant.role);
  Strings held = {role.key, role.key};
  held.insert(held.end(), role.includes.begin(), role.includes.end());
  held.insert(held.end(), role.options.begin(), role.options.end());
  return {grant.at, random.pick(held)};
}

Grant random_grant(const World& world, Grantee to, const Entity& target, Random& random) {
  const Role& role = random.pick(world.roles);
  Grant grant{.to = std::move(to), .role = role.key, .at = target.id};
  for (const std::string& option : role.options) {
    const std::size_t roll = random.below(100);
    if (roll < 30) grant.with.push_back(option);
    if (roll >= 65) grant.without.push_back(option);
  }
  if (random.percent(25)) grant.until = random_deadline(random);
  return grant;
}

// Retries, since a role drawn at random may not be valid there.
void insist(World& world, const Grantee& to, const Entity& target, Random& random) {
  const std::size_t before = world.grants.size();
  for (int tries = 0; tries < 10 && world.grants.size() == before; ++tries) {
    try_to_add(world, random_grant(world, to, target, random));
  }
}

void add_crowd(World& world, Random& random) {
  const Entity& popular = random_target(world, random);
  for (const Entity* principal : principals_of(world)) {
    insist(world, {principal->id}, popular, random);
  }
  const Grantee busy{random.pick(principals_of(world))->id};
  for (const Entity& target : world.entities) insist(world, busy, target, random);
}

}  // namespace

Grantee random_grantee(const World& world, Random& random) {
  const std::size_t roll = random.below(100);
  if (roll < 8) return {};
  if (roll < 20) return {Id{random.pick(principals_of(world))->id.type, "*"}};
  if (roll < 29) return {Id{random.pick(groups_of(world))->id.type, "*"}};
  if (roll < 50) return {random.pick(groups_of(world))->id};
  if (roll < 68) return random_holders(world, random);
  return {random.pick(principals_of(world))->id};
}

void try_to_add(World& world, Grant grant) {
  const Role& role = role_named(world, grant.role);
  const Entity& target = entity_named(world, grant.at);
  if (!is_usable_at(world, role, target)) return;
  if (!role.at.empty() && !contains(role.at, target.id.type)) return;
  const bool one_role = type_of(world, target).one_role;
  const bool clashes = std::ranges::any_of(world.grants, [&](const Grant& other) {
    return other.to == grant.to && other.at == grant.at && (one_role || other.role == grant.role);
  });
  if (!clashes) world.grants.push_back(std::move(grant));
}

void add_grants(World& world, Crowd crowd, Random& random) {
  try_to_add(world, {.to = random_grantee(world, random), .role = "basic", .at = root_id()});
  const std::size_t count = crowd == Crowd::kNone ? random.between(5, 25) : random.between(20, 40);
  for (std::size_t n = 0; n < count; ++n) {
    const Grantee to = random_grantee(world, random);
    insist(world, to, random_target(world, random), random);
  }
  if (crowd == Crowd::kGrants) add_crowd(world, random);
  if (crowd == Crowd::kGroups) {
    for (const Entity* group : groups_of(world)) {
      insist(world, {group->id}, random_target(world, random), random);
      insist(world, random_grantee(world, random), *group, random);
    }
  }
}

}  // namespace ambit::naive
