#pragma once

#include <string>
#include <string_view>

#include "ambit/value.h"

namespace ambit::http {

// In quotes. It is valid JSON whatever `text` holds: a byte that is not UTF-8 becomes U+FFFD.
std::string json_string(std::string_view text);

// Compact, with integers exact.
std::string json_object(const Properties& properties);

}  // namespace ambit::http
