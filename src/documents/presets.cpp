#include <fmt/format.h>

#include <stdexcept>

#include "ambit/load.h"
#include "documents/preset_files.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit {

std::vector<std::string_view> preset_names() {
  std::vector<std::string_view> names;
  for (const documents::PresetFile& file : documents::preset_files()) {
    if (names.empty() || names.back() != file.preset) names.push_back(file.preset);
  }
  return names;
}

std::vector<Document> preset_documents(std::string_view name) {
  std::vector<Document> found;
  for (const documents::PresetFile& file : documents::preset_files()) {
    if (file.preset == name) found.push_back({std::string(file.name), std::string(file.bytes)});
  }
  if (!found.empty()) return found;
  throw std::invalid_argument(
      fmt::format("there is no preset {}\n  help: {}", model::quote(name),
                  model::Suggestion(name).among(preset_names()).help_or_list("choose another")));
}

}  // namespace ambit
