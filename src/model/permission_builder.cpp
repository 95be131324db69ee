#include "model/permission_builder.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/condition_check.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::model {
namespace {

void report_action(const Text& action, const PermissionRecord& record, const TypeSet& types,
                   const Schema& schema, Diagnostics& diagnostics) {
  std::vector<std::string_view> known;
  for (const Type& type : schema.types()) {
    if (!types[type.id] || !diagnostics.afford(type.verbs.names().size())) continue;
    known.insert(known.end(), type.verbs.names().begin(), type.verbs.names().end());
  }
  std::ranges::sort(known);
  known.erase(std::ranges::unique(known).begin(), known.end());
  diagnostics.undefined(
      action,
      fmt::format("{} is not an action of {}", quote(action.value),
                  record.types.all ? "any type" : schema.describe(types)),
      Suggestion(action.value).among(known).help_or_list("add it to the type's `actions`"));
}

}  // namespace

TypeSet types_named(const PermissionRecord& record, const Schema& schema) {
  TypeSet types;
  if (record.types.all) types.set();
  for (const Text& name : record.types.listed) {
    if (const TypeId id = schema.find(name.value); id != kNoType) types.set(id);
  }
  return types;
}

Permission build_permission(const PermissionRecord& record, const Schema& schema,
                            Diagnostics& diagnostics) {
  for (const Selection* selection : {&record.types, &record.actions}) {
    if (selection->all || !selection->listed.empty()) continue;
    diagnostics.warning(selection->at, "the list is empty, so the permission gives nothing",
                        "fill it, write `all`, or remove the permission");
  }
  // What an undefined type would have declared is not known, so nothing is reported against it.
  const bool types_known = std::ranges::count_if(record.types.listed, [&](const Text& name) {
                             return schema.resolve(name, diagnostics) == kNoType;
                           }) == 0;
  const TypeSet types = types_known ? types_named(record, schema) : TypeSet().set();

  Permission permission{{}, record.reach, record.through_seal, nullptr};
  std::vector<Operation>& operations = permission.operations;
  for (const Type& type : schema.types()) {
    if (!record.actions.all || !types[type.id]) continue;
    for (ActionId action = 0; action < type.action_count; ++action) {
      operations.push_back(type.operation(action));
    }
  }
  for (const Text& name : record.actions.listed) {
    const std::size_t before = operations.size();
    for (const Type& type : schema.types()) {
      if (!types[type.id]) continue;
      for (const ActionId action : type.expand(name.value))
        operations.push_back(type.operation(action));
    }
    if (operations.size() == before && types_known && types.any()) {
      report_action(name, record, types, schema, diagnostics);
    }
  }
  std::ranges::sort(operations);
  operations.erase(std::ranges::unique(operations).begin(), operations.end());
  if (record.when) permission.when = compile_condition(*record.when, types, schema, diagnostics);
  return permission;
}

}  // namespace ambit::model
