#pragma once

#include <optional>
#include <string_view>

#include "ambit/value.h"

namespace ambit::model {

// Reads all of `text` as an integer or a decimal. Nothing if it is neither, or if it is out of
// range: an integer past 64 bits is refused rather than rounded into a neighbour.
std::optional<Value::Number> parse_number(std::string_view text, int base = 10);

}  // namespace ambit::model
