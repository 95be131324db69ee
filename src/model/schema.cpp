#include "model/schema.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "model/distinct.h"
#include "model/pattern_builder.h"
#include "model/presentation.h"
#include "model/suggestion.h"
#include "model/text.h"
#include "model/type_builder.h"

namespace ambit::model {

bool has_kind(const Value& value, Kind kind) noexcept {
  switch (kind) {
    case Kind::kString:
      return value.if_string() != nullptr;
    case Kind::kNumber:
      return value.if_number() != nullptr;
    case Kind::kBool:
      return value.if_bool() != nullptr;
    case Kind::kList:
      return value.if_list() && std::ranges::all_of(*value.if_list(), [](const Value& item) {
               return item.if_string() != nullptr;
             });
    case Kind::kRef: {
      const Ref ref = value.if_string() ? Ref(*value.if_string()) : Ref();
      return !ref.type.empty() && !ref.id.empty();
    }
  }
  return false;
}

std::string_view kind_name(Kind kind) noexcept {
  constexpr std::array kNames = {"string", "number", "bool", "list", "ref"};
  return kNames[static_cast<std::size_t>(kind)];
}

Schema::Schema(const std::vector<TypeRecord>& records, Diagnostics& diagnostics) {
  std::vector<const TypeRecord*> kept =
      distinct_by_name(records, &TypeRecord::name, "type", diagnostics);
  TypeRecord plain_platform;
  plain_platform.name.value = "platform";
  const auto is_platform = [](const TypeRecord* type) { return type->name.value == "platform"; };
  if (std::ranges::none_of(kept, is_platform)) kept.push_back(&plain_platform);
  std::ranges::stable_partition(kept, is_platform);

  if (kept.size() > limits::kTypes) {
    diagnostics.error(kept[limits::kTypes]->name.at,
                      fmt::format("the model has more than {} types, the limit", limits::kTypes),
                      "tell similar things apart by an attribute instead");
    kept.resize(limits::kTypes);
  }
  for (const TypeRecord* record : kept) {
    Type& type = types_.emplace_back(build_type(*record, diagnostics));
    type.id = static_cast<TypeId>(names_.add(type.name));
    type.first_operation = operation_count_;
    operation_count_ += type.action_count;
  }
  for (Type& type : types_) link(*kept[type.id], type, diagnostics);
  find_types_beneath();
  for (Type& member : types_) {
    for (const Type& group : types_) {
      if (group.members[member.id]) member.joins.push_back(group.id);
    }
  }
  topics_ = std::make_shared<Patterns>(build_patterns(Channel::kTopics, kept, *this, diagnostics));
  routes_ = std::make_shared<Patterns>(build_patterns(Channel::kRoutes, kept, *this, diagnostics));

  if (diagnostics.failed()) return;
  for (const Type& type : types_) {
    const Position at = kept[type.id]->name.at;
    check_presentation(kept[type.id]->presentation, &type, *this, diagnostics);
    if (type.id != kPlatform && !types_[kPlatform].beneath[type.id]) {
      diagnostics.warning(
          at,
          fmt::format("no {} can exist: its `parents` never lead to the root", quote(type.name)),
          "add `platform`, or a type that can stand under it, to `parents`");
    }
    for (const Type& member : types_) {
      if (!type.members[member.id] || (type.parents & member.parents).any()) continue;
      diagnostics.warning(at,
                          fmt::format("no {} can join a {}: they never have the same parent",
                                      quote(member.name), quote(type.name)),
                          "give the two types a common entry in `parents`");
    }
  }
}

void Schema::link(const TypeRecord& record, Type& type, Diagnostics& diagnostics) const {
  for (const AttrRecord& attribute : record.attrs) {
    const std::uint32_t number = type.attribute_names.find(attribute.name.value);
    if (attribute.to && number != NameTable::kMissing) {
      type.attributes[number].to = resolve(*attribute.to, diagnostics);
    }
  }
  if (type.id == kPlatform) return;

  const auto resolve_some = [&](const std::vector<Text>& names, std::string_view key) {
    if (names.empty()) {
      diagnostics.error(record.name.at,
                        fmt::format("`{}` of type {} is empty", key, quote(type.name)),
                        fmt::format("list at least one type, or remove `{}`", key));
    }
    return resolve(names, diagnostics);
  };
  type.parents =
      record.parents ? resolve_some(*record.parents, "parents") : TypeSet().set(kPlatform);
  if (!record.members) return;
  type.members = resolve_some(*record.members, "members");
  for (const Text& name : *record.members) {
    const TypeId member = find(name.value);
    if (member == kNoType || (member != kPlatform && !types_[member].group)) continue;
    diagnostics.error(
        name.at, fmt::format("{} cannot be a member of {}", quote(name.value), quote(type.name)),
        "groups do not nest and do not hold the root; list the members' own types");
  }
}

void Schema::find_types_beneath() {
  for (Type& above : types_) {
    for (const Type& below : types_) above.beneath[below.id] = below.parents[above.id];
  }
  for (const Type& middle : types_) {
    for (Type& above : types_) {
      if (above.beneath[middle.id]) above.beneath |= middle.beneath;
    }
  }
}

TypeId Schema::resolve(const Text& name, Diagnostics& diagnostics) const {
  const TypeId id = find(name.value);
  if (id != kNoType) return id;
  Suggestion suggestion(name.value);
  if (diagnostics.afford(types_.size())) suggestion.among(names_.names());
  diagnostics.undefined(
      name, fmt::format("type {} is not defined", quote(name.value)),
      suggestion.help_or(types_.size() == 1 ? "no document has `types`; load the model's file too"
                                            : "declare it under `types`"));
  return kNoType;
}

TypeSet Schema::resolve(const std::vector<Text>& names, Diagnostics& diagnostics) const {
  TypeSet set;
  for (const Text& name : names) {
    if (const TypeId id = resolve(name, diagnostics); id != kNoType) set.set(id);
  }
  return set;
}

std::string Schema::describe(const TypeSet& set) const {
  std::vector<std::string> names;
  for (const Type& type : types_) {
    if (set[type.id]) names.push_back(quote(type.name));
  }
  if (names.size() < 2) return names.empty() ? "no type" : names.front();
  return fmt::format("{} or {}", fmt::join(names.begin(), names.end() - 1, ", "), names.back());
}

ActionSet resolve_actions(const Type& type, const Selection& actions, Diagnostics& diagnostics) {
  ActionSet set;
  for (ActionId action = 0; actions.all && action < type.action_count; ++action) set.set(action);
  for (const Text& name : actions.listed) {
    const std::span<const ActionId> expansion = type.expand(name.value);
    for (const ActionId action : expansion) set.set(action);
    if (!expansion.empty()) continue;
    diagnostics.undefined(
        name, fmt::format("type {} has no action {}", quote(type.name), quote(name.value)),
        Suggestion(name.value)
            .among(type.verbs.names())
            .help_or_list("add it to the type's `actions`"));
  }
  return set;
}

}  // namespace ambit::model
