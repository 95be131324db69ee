// What reading a change and locating its faults have in common.
#pragma once

#include <string>
#include <string_view>

#include "documents/node.h"

namespace ambit::documents {

// The `file` of a diagnostic about a change's own text.
inline constexpr std::string_view kChangeFile = "the change";

// Calls `sink` once, unless it reports a fault in the syntax.
void parse_change(std::string json, model::Diagnostics& diagnostics, const DocumentSink& sink);

// Null if the node is no map, or lacks the key.
const Node* find_key(const Node& map, std::string_view key) noexcept;

}  // namespace ambit::documents
