// Scalars as YAML 1.2's core schema reads them, where `no` is text. JSON's are a subset.
#pragma once

#include <optional>
#include <string_view>

#include "ambit/value.h"
#include "documents/node.h"

namespace ambit::documents {

Node::Kind plain_scalar_kind(std::string_view text);

// For the text of a kNumber. Nothing if it is not finite, or cannot be held exactly.
std::optional<Value::Number> number_in(std::string_view text);

}  // namespace ambit::documents
