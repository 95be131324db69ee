#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "model/diagnostics.h"

namespace ambit::documents::csv {

// As documents::decode, but it also reads `encoding` if that is not empty, and otherwise what
// looks like Windows-1252, with a warning.
std::optional<std::string> decode_table(std::string bytes, const std::string& encoding,
                                        std::uint32_t file, model::Diagnostics& diagnostics);

}  // namespace ambit::documents::csv
