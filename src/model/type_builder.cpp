#include "model/type_builder.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::model {
namespace {

constexpr std::array kReservedAttributes = {"id", "ref", "parent", "groups", "created_by"};

void add_action(Type& type, std::string name) {
  type.verbs.add(std::move(name));
  type.expansions.push_back({type.action_count++});
}

void add_built_in_actions(Type& type) {
  const auto add = [&](std::initializer_list<const char*> names) {
    for (const char* name : names) add_action(type, name);
  };
  add({"read", "create", "update", "delete", "move", "grant", "list_members"});
  if (type.principal) add({"manage_credentials"});
  if (type.group) add({"add_member", "remove_member"});
  if (type.scope) add({"manage_roles", "manage_rules", "read_audit", "invite_support", "decide"});
  if (type.name == "platform") add({"administer"});
}

bool check_new_verb(const Type& type, std::string_view what, const Text& name,
                    Diagnostics& diagnostics) {
  if (!check_name(what, name, diagnostics)) return false;
  if (type.expand(name.value).empty()) return true;
  diagnostics.error(
      name.at, fmt::format("type {} already has an action {}", quote(type.name), quote(name.value)),
      "remove or rename this one; built-in actions need not be listed");
  return false;
}

void add_own_actions(const TypeRecord& record, Type& type, Diagnostics& diagnostics) {
  for (const Text& action : record.actions) {
    if (!check_new_verb(type, "action", action, diagnostics)) continue;
    if (type.action_count == limits::kActionsPerType) {
      diagnostics.error(action.at,
                        fmt::format("type {} has more than {} actions, the limit", quote(type.name),
                                    limits::kActionsPerType),
                        "split it into several types");
      return;
    }
    add_action(type, action.value);
  }
}

void add_bundle(const BundleRecord& bundle, Type& type, Diagnostics& diagnostics) {
  if (!check_new_verb(type, "bundle", bundle.name, diagnostics)) return;
  if (bundle.actions.empty()) {
    diagnostics.error(bundle.name.at, fmt::format("bundle {} is empty", quote(bundle.name.value)),
                      "list its actions, as in `manage: [update, delete]`");
  }
  std::vector<ActionId> actions;
  for (const Text& action : bundle.actions) {
    const std::uint32_t number = type.verbs.find(action.value);
    if (number < type.action_count) {
      const auto id = static_cast<ActionId>(number);
      if (std::ranges::find(actions, id) == actions.end()) actions.push_back(id);
      continue;
    }
    diagnostics.error(action.at,
                      fmt::format("bundle {} lists {}, which is not an action of {}",
                                  quote(bundle.name.value), quote(action.value), quote(type.name)),
                      Suggestion(action.value)
                          .among(std::span(type.verbs.names()).first(type.action_count))
                          .help_or_list("a bundle lists actions, not other bundles"));
  }
  // The load has failed if it is empty; a stand-in keeps its uses from being reported too.
  if (actions.empty()) actions.push_back(0);
  type.verbs.add(bundle.name.value);
  type.expansions.push_back(std::move(actions));
}

void add_attribute(const AttrRecord& record, Type& type, Diagnostics& diagnostics) {
  const Text& name = record.name;
  const auto refuse = [&](std::string_view fault, std::string help) {
    diagnostics.error(name.at, fmt::format("attribute {} {}", quote(name.value), fault),
                      std::move(help));
  };
  if (!check_name("attribute", name, diagnostics)) return;
  if (std::ranges::find(kReservedAttributes, name.value) != kReservedAttributes.end()) {
    refuse("has a reserved name", "every entity has this field already; choose another name");
    return;
  }
  if (record.kind != Kind::kRef && (record.to || record.same_parent)) {
    refuse("has `to` or `same_parent`, but is not a ref", "set `kind: ref`, or remove the option");
  }
  if (record.kind == Kind::kList && record.unique) {
    refuse("is a list, which cannot be `unique`", "remove `unique`");
  }
  type.attribute_names.add(name.value);
  type.attributes.push_back({static_cast<const AttrOptions&>(record), name.value});
}

void check_options(const TypeRecord& record, Diagnostics& diagnostics) {
  if (record.name.value == "platform") {
    if (record.principal || record.sealed || record.external || record.parents || record.members ||
        record.on_create) {
      diagnostics.error(record.name.at, "type `platform` has a field that the root cannot have",
                        "remove `parents`, `principal`, `members`, `sealed`, `external` and "
                        "`on_create`");
    }
  } else if (record.principal && record.members) {
    diagnostics.error(
        record.name.at,
        fmt::format("type {} is both a principal and a group", quote(record.name.value)),
        "remove `principal` or `members`: a grant to it could mean either");
  }
}

}  // namespace

bool check_name(std::string_view what, const Text& name, Diagnostics& diagnostics) {
  std::optional<std::string_view> fault = name_fault(name.value);
  if (!fault && name.value == "all" && (what == "type" || what == "action" || what == "bundle")) {
    fault = "is reserved";
  }
  if (!fault && what == "type" && name.value.find_first_of(":$") != std::string::npos) {
    fault = "contains `:` or `$`";
  }
  if (!fault) return true;
  diagnostics.error(name.at, fmt::format("the {} name {} {}", what, quote(name.value), *fault),
                    "use a short name of letters, digits and `_`");
  return false;
}

Type build_type(const TypeRecord& record, Diagnostics& diagnostics) {
  check_options(record, diagnostics);
  Type type;
  static_cast<TypeOptions&>(type) = record;
  type.name = record.name.value;
  type.scope = record.scope || type.name == "platform";
  type.group = record.members.has_value();
  add_built_in_actions(type);
  type.built_in_count = type.action_count;
  add_own_actions(record, type, diagnostics);
  for (const BundleRecord& bundle : record.bundles) add_bundle(bundle, type, diagnostics);
  for (const AttrRecord& attribute : record.attrs) add_attribute(attribute, type, diagnostics);
  if (record.support_role) type.support_role = record.support_role->value;
  if (record.admin_role) type.admin_role = record.admin_role->value;
  if (record.on_create) type.on_create = std::make_shared<const Facts>(*record.on_create);
  return type;
}

}  // namespace ambit::model
