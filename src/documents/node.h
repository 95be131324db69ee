#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "model/diagnostics.h"

namespace ambit::documents {

// A YAML or JSON value, and where it stood.
struct Node {
  enum class Kind : std::uint8_t { kNull, kBool, kNumber, kString, kList, kMap };

  bool is_scalar() const { return kind != Kind::kList && kind != Kind::kMap; }

  Kind kind = Kind::kNull;
  model::Position at{};
  // A string's content, or another scalar as it was written.
  std::string text{};
  // A list's items, or a map's keys and values in turn.
  std::vector<Node> children{};
};

using DocumentSink = std::function<void(const Node&)>;

// Each passes on every document that it can parse, and reports the rest. `text` is valid UTF-8
// whose lines end in LF.
void parse_yaml(const std::string& text, std::uint32_t file, model::Diagnostics& diagnostics,
                const DocumentSink& sink);
void parse_json(std::string& text, std::uint32_t file, model::Diagnostics& diagnostics,
                const DocumentSink& sink);
void parse_json_lines(std::string& text, std::uint32_t file, model::Diagnostics& diagnostics,
                      const DocumentSink& sink);

}  // namespace ambit::documents
