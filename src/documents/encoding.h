#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "model/diagnostics.h"

namespace ambit::documents {

// A file's bytes as UTF-8, with no byte-order mark and with lines that end in LF. Nothing after an
// error. An 8-bit encoding is refused, because a wrong guess would change ids.
std::optional<std::string> decode(std::string bytes, std::uint32_t file,
                                  model::Diagnostics& diagnostics);

}  // namespace ambit::documents
