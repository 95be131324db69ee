#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace ambit::documents {

struct JsonFault {
  std::size_t offset = 0;
  std::string message;
  // A literal.
  const char* help = "";
};

// The first thing that keeps `text` from being one JSON value. simdjson is quicker at telling that
// there is one, but cannot say where.
std::optional<JsonFault> find_json_fault(std::string_view text);

}  // namespace ambit::documents
