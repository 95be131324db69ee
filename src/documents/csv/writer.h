// CSV in which no spreadsheet finds a formula, and which `csv::read` reads back to the same text.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "model/records.h"

namespace ambit::documents::csv {

// Starts a file, so that spreadsheets read it as UTF-8.
inline constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

// Guarded and quoted as need be.
std::string write_cell(std::string_view text);
// The cells, with commas between them and CRLF after them.
std::string write_row(std::span<const std::string> texts);

enum class Table : std::uint8_t { kEntities, kGrants, kMemberships };

// `entities`, `grants` or `memberships`.
std::optional<Table> table_named(std::string_view name);

// A whole file, in pieces, with its rows in the order of their keys. Entities have their groups.
void write_table(const model::Facts& facts, Table table,
                 const std::function<void(std::string_view)>& out);

}  // namespace ambit::documents::csv
