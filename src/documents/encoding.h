#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "model/diagnostics.h"

namespace ambit::documents {

// The name of the UTF-16 or UTF-32 in which the bytes start, or else null.
const char* wide_encoding(std::string_view bytes);

// Replaces `bytes` by as much as can be converted to UTF-8, and says whether that is all. Throws
// std::system_error for an encoding that iconv lacks.
bool convert(std::string& bytes, const char* encoding);

// A file's bytes as UTF-8, with no byte-order mark and with lines that end in LF. Nothing after an
// error. An 8-bit encoding is refused, because a wrong guess would change ids.
std::optional<std::string> decode(std::string bytes, std::uint32_t file,
                                  model::Diagnostics& diagnostics);

}  // namespace ambit::documents
