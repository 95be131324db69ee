#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/diagnostics.h"

namespace ambit::documents {

enum class Format : std::uint8_t { kYaml, kJson, kJsonLines };

// By the name's ending, in any case. Nothing if it has none of ours.
std::optional<Format> format_of(std::string_view name);
std::size_t byte_limit(std::string_view name);
void report_too_large(std::string_view name, std::uint32_t file, model::Diagnostics& diagnostics);

// With each folder replaced by its documents, in the order of their names, and each file once.
std::vector<std::filesystem::path> find_files(const std::vector<std::filesystem::path>& paths,
                                              model::Diagnostics& diagnostics);

// It stops soon after `byte_limit`, so a longer result is cut short. Nothing after an error.
std::optional<std::string> read_file(const std::filesystem::path& path, std::uint32_t file,
                                     model::Diagnostics& diagnostics);

}  // namespace ambit::documents
