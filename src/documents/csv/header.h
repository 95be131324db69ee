// Finds the separator and the header, and from that what the file holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "documents/csv/reader.h"
#include "documents/csv/rows.h"
#include "documents/csv/types.h"
#include "documents/csv/writer.h"

namespace ambit::documents::csv {

struct Column {
  // A record's key, or `type`. It is empty for an attribute, and for a column that is not read.
  std::string_view field{};
  // One named `type` may be both a field and an attribute.
  std::string attribute{};
};

struct Header {
  Table table;
  Row row;
  std::vector<Column> columns;
  // Those after it.
  Rows body;
};

// Nothing after an error. The result views `text`.
std::optional<Header> read_header(std::string_view text, std::optional<char> separator,
                                  const Options& options, const Types& types, std::uint32_t file,
                                  model::Diagnostics& diagnostics);

}  // namespace ambit::documents::csv
