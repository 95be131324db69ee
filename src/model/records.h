// Records as documents state them: names are still text, and each knows where it was written.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "ambit/time.h"
#include "ambit/value.h"
#include "model/diagnostics.h"

namespace ambit::model {

inline constexpr std::string_view kRootRef = "platform:root";
// The action on the platform that it takes to keep a copy of all facts. It is not built in, so
// that a role of `all` actions has it only in a model that declares it.
inline constexpr std::string_view kFollowChanges = "follow_changes";

// A list of names, or the word `all`.
struct Selection {
  bool all = false;
  std::vector<Text> listed{};
  Position at{};
};

struct AttrValue {
  Text name;
  Value value;
  Position at;
};

struct EntityRecord {
  Text id;
  std::optional<Text> parent;
  std::string name;
  std::vector<AttrValue> attrs;
  std::vector<Text> groups;
  std::optional<Text> created_by;
  std::vector<Text> ruled;
  bool active = true;
  bool automatic = false;
};

struct GrantRecord {
  Text to;
  std::optional<Text> holding;
  Text role;
  Text at;
  std::vector<Text> with;
  std::vector<Text> without;
  std::optional<Time> until;
};

enum class Effect : std::uint8_t { kAllow, kDeny };

struct RuleRecord {
  Text at;
  Effect effect = Effect::kDeny;
  Text who;
  std::optional<Text> holding;
  std::optional<Text> only;
  std::optional<Text> outside;
  Selection actions;
  Text resource;
};

struct Facts {
  std::deque<EntityRecord> entities;
  std::deque<GrantRecord> grants;
  std::deque<RuleRecord> rules;
};

enum class Kind : std::uint8_t { kString, kNumber, kBool, kList, kRef };

struct AttrOptions {
  Kind kind = Kind::kString;
  bool required = false;
  bool unique = false;
  bool is_protected = false;
  bool same_parent = false;
};

struct AttrRecord : AttrOptions {
  Text name;
  std::optional<Text> to;
};

struct BundleRecord {
  Text name;
  std::vector<Text> actions;
};

struct TypeOptions {
  bool principal = false;
  bool scope = false;
  bool sealed = false;
  bool external = false;
  bool one_role = false;
  bool cascade_members = false;
};

// How the console shows a type or a role. Nothing else reads it, so it is kept as JSON.
struct Presentation {
  // Empty if there is none.
  std::string json;
  // The names in it, by what each must be.
  std::vector<Text> types;
  std::vector<Text> fields;
  std::vector<Text> fields_or_actions;
  std::vector<Text> scope_actions;
};

// A topic or a path, and the action that each of its verbs takes.
struct PatternRecord {
  struct Verb {
    Text name;
    Text action;
  };

  Text pattern;
  std::vector<Verb> verbs;
};

struct TypeRecord : TypeOptions {
  Text name;
  std::optional<std::vector<Text>> parents;
  std::optional<std::vector<Text>> members;
  std::vector<Text> actions;
  std::vector<BundleRecord> bundles;
  std::vector<AttrRecord> attrs;
  std::optional<Text> support_role;
  std::optional<Text> admin_role;
  std::optional<Facts> on_create;
  std::vector<PatternRecord> topics;
  std::vector<PatternRecord> routes;
  Presentation presentation;
};

enum class Reach : std::uint8_t { kTree, kBelow, kMembers };

struct PermissionRecord {
  Selection types;
  Selection actions;
  Reach reach = Reach::kTree;
  std::optional<Text> when;
  bool through_seal = false;
};

enum class Assigns : std::uint8_t { kListed, kAll, kHeld };

struct RoleRecord {
  Text key;
  std::vector<PermissionRecord> permissions;
  std::vector<Text> includes;
  std::vector<Text> options;
  std::optional<Text> when;
  std::optional<Text> unmet;
  std::optional<std::vector<Text>> at;
  Assigns assigns = Assigns::kListed;
  std::vector<Text> assignable;
  std::optional<std::uint32_t> min_holders;
  std::optional<std::uint32_t> max_holders;
  std::optional<Text> owner;
  std::optional<Text> name;
  Presentation presentation;
};

// The merged content of some documents.
struct Records {
  std::vector<TypeRecord> types;
  std::vector<RoleRecord> roles;
  Facts facts;
};

}  // namespace ambit::model
