#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>

#include "documents/fields.h"

namespace ambit::documents {

// Passes on each document of a file that is JSON by its name, and otherwise YAML. It reports what
// cannot be read, and returns the file's number in the diagnostics.
std::uint32_t read_settings_file(const std::filesystem::path& path, model::Diagnostics& diagnostics,
                                 const std::function<void(const Field&)>& visit);

}  // namespace ambit::documents
