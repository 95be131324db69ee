// The types of a model, with every name resolved to a dense number.
#pragma once

#include <bitset>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/limits.h"
#include "model/name_table.h"
#include "model/records.h"

namespace ambit::model {

using TypeId = std::uint16_t;
// An action, numbered within its type.
using ActionId = std::uint16_t;
// An action of one type, numbered across the model.
using Operation = std::uint32_t;

using TypeSet = std::bitset<limits::kTypes>;
using ActionSet = std::bitset<limits::kActionsPerType>;

inline constexpr TypeId kPlatform = 0;
inline constexpr TypeId kNoType = UINT16_MAX;
// Every type numbers `read` and `create` first.
inline constexpr ActionId kCreate = 1;

struct Attribute : AttrOptions {
  std::string name;
  // The type that a ref must name, if any.
  TypeId to = kNoType;
};

// Whether an attribute of that kind can hold it.
bool has_kind(const Value& value, Kind kind) noexcept;
std::string_view kind_name(Kind kind) noexcept;

struct Type : TypeOptions {
  // The actions that an action's or a bundle's name stands for; empty if it is neither.
  std::span<const ActionId> expand(std::string_view verb) const noexcept {
    const std::uint32_t number = verbs.find(verb);
    if (number == NameTable::kMissing) return {};
    return expansions[number];
  }
  Operation operation(ActionId action) const noexcept { return first_operation + action; }
  std::string_view action_name(ActionId action) const noexcept { return verbs.names()[action]; }

  TypeId id = kPlatform;
  bool group = false;
  Operation first_operation = 0;
  // The actions, then the bundles.
  NameTable verbs;
  std::vector<std::vector<ActionId>> expansions;
  ActionId action_count = 0;
  ActionId built_in_count = 0;

  std::string name;
  TypeSet parents;
  TypeSet members;
  // The group types that take it as a member.
  std::vector<TypeId> joins;
  // The types that can be beneath it, at any depth.
  TypeSet beneath;
  NameTable attribute_names;
  std::vector<Attribute> attributes;
  std::string support_role;
  std::string admin_role;
  std::shared_ptr<const Facts> on_create;
};

class Patterns;

class Schema {
 public:
  // Reports what is wrong and keeps the rest, so that later checks can still run.
  Schema(const std::vector<TypeRecord>& records, Diagnostics& diagnostics);

  TypeId find(std::string_view name) const noexcept {
    static_assert(static_cast<TypeId>(NameTable::kMissing) == kNoType);
    return static_cast<TypeId>(names_.find(name));
  }
  // The same, but reports a name that is not defined.
  TypeId resolve(const Text& name, Diagnostics& diagnostics) const;
  TypeSet resolve(const std::vector<Text>& names, Diagnostics& diagnostics) const;

  const Type& operator[](TypeId id) const noexcept { return types_[id]; }
  const std::vector<Type>& types() const noexcept { return types_; }
  Operation operation_count() const noexcept { return operation_count_; }
  const Patterns& topics() const noexcept { return *topics_; }
  const Patterns& routes() const noexcept { return *routes_; }

  // For messages: "`site` or `platform`".
  std::string describe(const TypeSet& set) const;

 private:
  void link(const TypeRecord& record, Type& type, Diagnostics& diagnostics) const;
  void find_types_beneath();

  NameTable names_;
  std::vector<Type> types_;
  Operation operation_count_ = 0;
  std::shared_ptr<const Patterns> topics_;
  std::shared_ptr<const Patterns> routes_;
};

// The actions of `type` that a rule or a test lists. Reports names that the type lacks.
ActionSet resolve_actions(const Type& type, const Selection& actions, Diagnostics& diagnostics);

}  // namespace ambit::model
