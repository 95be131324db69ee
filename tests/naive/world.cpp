#include "naive/world.h"

#include <array>
#include <bit>
#include <stdexcept>

namespace ambit::naive {
namespace {

// None unless the text is UTF-8.
std::optional<std::u32string> code_points(const std::string& text) {
  constexpr std::array<char32_t, 5> kSmallestOfLength = {0, 0, 0x80, 0x800, 0x10000};
  std::u32string points;
  for (std::size_t next = 0; next < text.size();) {
    const auto lead = static_cast<unsigned char>(text[next++]);
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 1 || length > 4) return std::nullopt;
    char32_t point = lead & (0x7FU >> length);
    for (std::size_t read = 1; read < length; ++read) {
      if (next == text.size()) return std::nullopt;
      const auto byte = static_cast<unsigned char>(text[next++]);
      if (std::countl_one(byte) != 1) return std::nullopt;
      point = (point << 6U) | (byte & 0x3FU);
    }
    const bool surrogate = point >= 0xD800 && point <= 0xDFFF;
    if (point < kSmallestOfLength.at(length) || point > 0x10FFFF || surrogate) return std::nullopt;
    points.push_back(point);
  }
  return points;
}

bool is_control(char32_t point) { return point < 0x20 || (point >= 0x7F && point <= 0x9F); }

}  // namespace

const Type* find_type(const World& world, const std::string& name) {
  for (const Type& type : world.types) {
    if (type.name == name) return &type;
  }
  return nullptr;
}

const Entity* find_entity(const World& world, const Id& id) {
  for (const Entity& entity : world.entities) {
    if (entity.id == id) return &entity;
  }
  return nullptr;
}

const Bundle* find_bundle(const Type& type, const std::string& name) {
  for (const Bundle& bundle : type.bundles) {
    if (bundle.name == name) return &bundle;
  }
  return nullptr;
}

const Type& type_of(const World& world, const Entity& entity) {
  if (const Type* type = find_type(world, entity.id.type)) return *type;
  throw std::out_of_range("no type " + entity.id.type);
}

const Entity& entity_named(const World& world, const Id& id) {
  if (const Entity* entity = find_entity(world, id)) return *entity;
  throw std::out_of_range("no entity " + id.ref());
}

const Role& role_named(const World& world, const std::string& key) {
  for (const Role& role : world.roles) {
    if (role.key == key) return role;
  }
  throw std::out_of_range("no role " + key);
}

Strings actions_of(const Type& type) {
  Strings actions = {"read", "create", "update", "delete", "move", "grant", "list_members"};
  const auto add = [&](const Strings& more) {
    actions.insert(actions.end(), more.begin(), more.end());
  };
  if (type.principal) add({"manage_credentials"});
  if (type.is_group()) add({"add_member", "remove_member"});
  if (type.scope) add({"manage_roles", "manage_rules", "read_audit", "invite_support", "decide"});
  if (type.name == "platform") add({"administer"});
  add(type.actions);
  return actions;
}

Strings actions_and_bundles_of(const Type& type) {
  Strings names = actions_of(type);
  for (const Bundle& bundle : type.bundles) names.push_back(bundle.name);
  return names;
}

Entities way_to_root(const World& world, const Entity& entity) {
  Entities way = {&entity};
  while (way.back()->parent) way.push_back(&entity_named(world, *way.back()->parent));
  return way;
}

bool is_at_or_beneath(const World& world, const Entity& entity, const Id& ancestor) {
  return std::ranges::any_of(way_to_root(world, entity),
                             [&](const Entity* step) { return step->id == ancestor; });
}

bool is_suspended(const World& world, const Entity& entity) {
  return std::ranges::any_of(way_to_root(world, entity),
                             [](const Entity* step) { return !step->active; });
}

bool could_hold(const World& world, const Entity& group, const Entity& entity) {
  return group.parent == entity.parent && contains(type_of(world, group).members, entity.id.type);
}

bool is_member(const World& world, const Entity& entity, const Entity& group) {
  return contains(entity.groups, group.id) || (group.automatic && could_hold(world, group, entity));
}

bool is_well_formed(const Id& id) {
  if (id.type.empty() || id.type.find(':') != std::string::npos) return false;
  if (id.id.empty() || id.id.size() > 1024 || id.is_wildcard()) return false;
  const std::optional<std::u32string> points = code_points(id.id);
  return points && std::ranges::none_of(*points, is_control);
}

std::optional<Id> as_ref(const Value& value) {
  const std::string* text = value.if_string();
  if (!text) return std::nullopt;
  const std::size_t colon = text->find(':');
  if (colon == std::string::npos) return std::nullopt;
  Id id{text->substr(0, colon), text->substr(colon + 1)};
  if (!is_well_formed(id)) return std::nullopt;
  return id;
}

}  // namespace ambit::naive
