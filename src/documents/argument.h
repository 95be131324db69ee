#pragma once

#include <string>

#include "ambit/value.h"

namespace ambit::documents {

// Reads a command-line argument that is a JSON object, or `key=value`. The value is JSON if it
// starts as a list, an object or a string does, and otherwise a plain YAML scalar. Throws
// std::invalid_argument, with a message that names `option`.
Properties read_properties(const std::string& text, const std::string& option);

}  // namespace ambit::documents
