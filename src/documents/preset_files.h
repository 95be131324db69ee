#pragma once

#include <span>
#include <string_view>

namespace ambit::documents {

struct PresetFile {
  std::string_view preset;
  std::string_view name;
  std::string_view bytes;
};

// The files under presets/, ordered by preset. cmake/EmbedPresets.cmake writes the definition.
std::span<const PresetFile> preset_files();

}  // namespace ambit::documents
