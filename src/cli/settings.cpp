#include "cli/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <set>
#include <sstream>
#include <stdexcept>

#include "ambit/diagnostic.h"
#include "documents/settings_file.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

using documents::Field;
using Kind = documents::Node::Kind;
// The names and groups that a stronger source has set.
using Taken = std::set<std::string>;

const std::string& slot_of(const Setting& setting) {
  return setting.group.empty() ? setting.name : setting.group;
}

std::string variable_of(const Setting& setting) {
  std::string name = "AMBIT_";
  for (const char c : setting.name) name += c == '-' ? '_' : static_cast<char>(std::toupper(c));
  return name;
}

void assign_from_variable(const Setting& setting, const std::string& value) try {
  if (!setting.is_list) return setting.assign(value);
  std::istringstream items(value);
  for (std::string item; std::getline(items >> std::ws, item, ',');) setting.assign(item);
} catch (const std::invalid_argument& error) {
  throw std::invalid_argument(fmt::format("{}: {}", variable_of(setting), error.what()));
}

Taken apply_environment(const std::vector<Setting>& settings, const Taken& typed) {
  Taken taken = typed;
  for (const Setting& setting : settings) {
    const std::string value = environment(variable_of(setting));
    if (value.empty() || typed.contains(slot_of(setting))) continue;
    assign_from_variable(setting, value);
    taken.insert(slot_of(setting));
  }
  return taken;
}

std::vector<Field> values_of(const Setting& setting, const Field& given) {
  return setting.is_list && given.is(Kind::kList) ? given.items() : std::vector{given};
}

void assign_from_file(const Setting& setting, const Field& value,
                      const std::filesystem::path& folder) {
  if (!value.node().is_scalar() || value.is(Kind::kNull) || value.node().text.empty()) {
    return value.diagnostics().error(value.at(), model::quote(setting.name) + " takes one value",
                                     "give it one, or leave the key out");
  }
  const std::string& text = value.node().text;
  try {
    if (model::printable(text) != text)
      throw std::invalid_argument("the value has a control character");
    setting.assign(setting.is_path ? (folder / text).native() : text);
  } catch (const std::invalid_argument& error) {
    value.diagnostics().error(value.at(), error.what(), "see `ambit serve --help`");
  }
}

void refuse_unknown(const std::vector<Setting>& settings, const model::Text& key,
                    model::Diagnostics& diagnostics) {
  model::Suggestion suggestion(key.value);
  for (const Setting& setting : settings) suggestion.consider(setting.name);
  diagnostics.error(key.at, "there is no setting " + model::quote(key.value),
                    suggestion.help_or("the keys are the options of `ambit serve --help`"));
}

}  // namespace

std::string environment(const std::string& name) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing changes the environment.
  const char* value = std::getenv(name.c_str());
  return value != nullptr ? value : "";
}

void apply_settings(const std::vector<Setting>& settings, const std::filesystem::path& file,
                    bool is_complete) {
  Taken taken;
  for (const Setting& setting : settings) {
    if (setting.was_typed) taken.insert(slot_of(setting));
  }
  taken = apply_environment(settings, taken);
  if (file.empty()) return;
  model::Diagnostics diagnostics;
  std::set<std::string> seen;
  documents::read_settings_file(file, diagnostics, [&](const Field& root) {
    for (const auto& [key, value] : root.or_absent_if_null().entries()) {
      if (!seen.insert(key.value).second)
        diagnostics.error(key.at, model::quote(key.value) + " is set twice", "remove one");
      const auto setting = std::ranges::find(settings, key.value, &Setting::name);
      if (setting == settings.end() && is_complete) refuse_unknown(settings, key, diagnostics);
      if (setting == settings.end() || taken.contains(slot_of(*setting))) continue;
      for (const Field& item : values_of(*setting, value))
        assign_from_file(*setting, item, file.parent_path());
    }
  });
  if (diagnostics.failed()) throw LoadError(diagnostics.sorted());
}

}  // namespace ambit::cli
