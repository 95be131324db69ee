// Finds the separator and the header, and from that what the file holds.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "documents/csv/reader.h"
#include "documents/csv/rows.h"
#include "documents/csv/writer.h"

namespace ambit::documents::csv {

// The kinds of attributes, by type and then by name.
using AttributeKinds = std::map<std::string, model::Kind, std::less<>>;
using Types = std::map<std::string, AttributeKinds, std::less<>>;

// Those that are stored, with those that the change puts.
Types types_of(const model::Schema& stored, const model::Change& change);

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

// Whether it starts with one of the types and a colon.
bool is_ref(std::string_view text, const Types& types);

}  // namespace ambit::documents::csv
