#pragma once

#include <optional>
#include <string_view>

#include "ambit/value.h"

namespace ambit::documents::csv {

// With `mark` (a point or a comma) before its fraction. The other, a space or an apostrophe may
// group its digits.
std::optional<Value::Number> parse_decimal(std::string_view text, char mark);

}  // namespace ambit::documents::csv
