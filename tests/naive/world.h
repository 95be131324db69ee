// A model and its facts as plain records. Nothing is indexed: every look-up is a scan.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ambit/time.h"
#include "ambit/value.h"
#include "naive/condition.h"

namespace ambit::naive {

using Strings = std::vector<std::string>;

// A ref that owns its text. In grantees and rules, the id `*` stands for the whole type.
struct Id {
  std::string type{};
  std::string id{};

  std::string ref() const { return type + ":" + id; }
  bool is_wildcard() const { return id == "*"; }
  bool operator==(const Id& other) const { return id == other.id && type == other.type; }
};

inline Id root_id() { return {"platform", "root"}; }

enum class Kind : std::uint8_t { kString, kNumber, kBool, kList, kRef };

struct Attribute {
  std::string name{};
  Kind kind = Kind::kString;
  bool required = false;
};

struct Bundle {
  std::string name{};
  Strings actions{};
};

struct Type {
  std::string name{};
  Strings parents{};
  Strings actions{};  // Beyond the built-in ones
  std::vector<Bundle> bundles{};
  std::vector<Attribute> attrs{};
  Strings members{};
  bool principal = false;
  bool scope = false;
  bool sealed = false;
  bool external = false;
  bool one_role = false;

  bool is_group() const { return !members.empty(); }
};

struct Entity {
  Id id{};
  std::optional<Id> parent{};  // Only the root has none
  std::vector<Id> groups{};
  std::optional<Id> created_by{};
  Properties attrs{};
  Strings ruled{};
  bool active = true;
  bool automatic = false;
};

// A list of names, or `all`.
struct Selection {
  bool all = false;
  Strings names{};
};

enum class Reach : std::uint8_t { kTree, kBelow, kMembers };

struct Permission {
  Selection types{};
  Selection actions{};
  Reach reach = Reach::kTree;
  std::optional<Condition> when{};
  bool through_seal = false;
};

struct Role {
  std::string key{};
  std::vector<Permission> permissions{};
  Strings includes{};
  Strings options{};
  std::optional<Condition> when{};
  std::string unmet{};
  Strings at{};
  std::optional<Id> owner{};
};

// The `to` of a grant or the `who` of a rule, with its `holding`.
struct Grantee {
  std::optional<Id> id{};  // None for `anyone`
  std::string holding{};

  bool operator==(const Grantee&) const = default;
};

// One moment, twice over, so that the evaluator need not trust the engine's reading of RFC 3339.
struct Deadline {
  std::string text{};
  Time time{};
};

struct Grant {
  Grantee to{};
  std::string role{};
  Id at{};
  Strings with{};
  Strings without{};
  std::optional<Deadline> until{};
};

struct Rule {
  Id at{};
  bool allows = false;
  Grantee who{};
  std::string only{};
  std::string outside{};
  Selection actions{};
  Id resource{};
};

// `types` holds `platform`, and `entities` the root.
struct World {
  std::vector<Type> types{};
  std::vector<Entity> entities{};
  std::vector<Role> roles{};
  std::vector<Grant> grants{};
  std::vector<Rule> rules{};
};

// These point into a world.
using Entities = std::vector<const Entity*>;

template <typename Item, typename Wanted>
bool contains(const std::vector<Item>& items, const Wanted& wanted) {
  return std::find(items.begin(), items.end(), wanted) != items.end();
}

template <typename Predicate>
Entities entities_where(const World& world, Predicate keep) {
  Entities kept;
  for (const Entity& entity : world.entities) {
    if (keep(entity)) kept.push_back(&entity);
  }
  return kept;
}

// Each is null if there is none.
const Type* find_type(const World& world, const std::string& name);
const Entity* find_entity(const World& world, const Id& id);
const Bundle* find_bundle(const Type& type, const std::string& name);

// Each throws std::out_of_range if there is none, which in a valid world cannot be.
const Type& type_of(const World& world, const Entity& entity);
const Entity& entity_named(const World& world, const Id& id);
const Role& role_named(const World& world, const std::string& key);

// The built-in actions of the type, then its own. No bundles.
Strings actions_of(const Type& type);
// Those, then its bundles.
Strings actions_and_bundles_of(const Type& type);

// The entity, its parent, and so on up to the root. The entity itself need not be stored.
Entities way_to_root(const World& world, const Entity& entity);
bool is_at_or_beneath(const World& world, const Entity& entity, const Id& ancestor);
bool is_suspended(const World& world, const Entity& entity);

// Whether `group` is a group that shares the entity's parent and accepts its type.
bool could_hold(const World& world, const Entity& group, const Entity& entity);
// By listing or automatically. Suspension is not consulted.
bool is_member(const World& world, const Entity& entity, const Entity& group);

// Whether the type has no colon and is not empty, and the id is one that an entity could have.
bool is_well_formed(const Id& id);
// None unless the value is a string that splits into a well-formed ref.
std::optional<Id> as_ref(const Value& value);

}  // namespace ambit::naive
