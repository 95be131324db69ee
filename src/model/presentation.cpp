#include "model/presentation.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::model {
namespace {

void warn_of_others(const std::vector<Text>& names, const std::vector<std::string>& known,
                    std::string_view what, Diagnostics& diagnostics) {
  for (const Text& name : names) {
    if (std::ranges::find(known, name.value) != known.end()) continue;
    diagnostics.warning(
        name.at, fmt::format("`presentation` names {}, which is not {}", quote(name.value), what),
        Suggestion(name.value).among(known).help_or_list("remove it"));
  }
}

void append_names(std::vector<std::string>& names, const NameTable& table) {
  names.insert(names.end(), table.names().begin(), table.names().end());
}

}  // namespace

void check_presentation(const Presentation& shown, const Type* own, const Schema& schema,
                        Diagnostics& diagnostics) {
  if (shown.json.empty() || diagnostics.failed()) return;
  std::vector<std::string> types;
  std::vector<std::string> scope_actions;
  for (const Type& type : schema.types()) {
    types.push_back(type.name);
    if (type.scope && !shown.scope_actions.empty()) append_names(scope_actions, type.verbs);
  }
  warn_of_others(shown.types, types, "a type", diagnostics);
  warn_of_others(shown.scope_actions, scope_actions, "an action of a scope", diagnostics);
  if (own == nullptr) return;
  std::vector<std::string> names = {"id", "parent", "groups", "created_by"};
  append_names(names, own->attribute_names);
  warn_of_others(shown.fields, names, "a field of the type", diagnostics);
  append_names(names, own->verbs);
  warn_of_others(shown.fields_or_actions, names, "a field or an action of the type", diagnostics);
}

}  // namespace ambit::model
