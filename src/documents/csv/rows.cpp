#include "documents/csv/rows.h"

#include <fmt/format.h>

#include <algorithm>

#include "documents/csv/reader.h"

namespace ambit::documents::csv {
namespace {

constexpr const char* kQuoteHelp =
    "put the whole cell in double quotes, and write each one inside it twice";

void refuse(Row& row, model::Position at, std::string message, std::string help) {
  if (!row.fault) row.fault = {at, std::move(message), std::move(help)};
}

}  // namespace

bool Rows::next(Row& row) {
  while (!rest_.empty()) {
    read_row(row);
    if (!row.cells.empty() || row.fault) return true;
  }
  return false;
}

void Rows::read_row(Row& row) {
  row.cells.clear();
  row.fault.reset();
  ++at_.line;
  at_.column = 1;
  row.at = at_;
  for (bool more = true; more; ++at_.column) {
    const std::string_view field = take_field(row);
    if (at_.column > kColumns) {
      refuse(row, at_, fmt::format("the row has more than {} cells, the limit", kColumns),
             "check the separator and the line ends");
    } else if (field.size() > kCellBytes) {
      refuse(row, at_, fmt::format("the cell is longer than {} bytes, the limit", kCellBytes),
             "check for a quote that is not closed");
    } else if (!trim(field).empty()) {
      row.cells.resize(at_.column - 1);
      row.cells.push_back(cell_of(field, at_));
    }
    more = rest_.starts_with(separator_);
    rest_.remove_prefix(rest_.empty() ? 0 : 1);
  }
}

std::string_view Rows::take_field(Row& row) {
  const std::size_t start = separator_ == ' ' ? 0 : rest_.find_first_not_of(' ');
  if (start >= rest_.size() || rest_[start] != '"') return take_plain();
  rest_.remove_prefix(start + 1);
  const std::string_view field = take_quoted(row);
  if (!trim(take_plain()).empty()) {
    refuse(row, at_, "text follows the quote that closes this cell", kQuoteHelp);
  }
  return field;
}

std::string_view Rows::take_quoted(Row& row) {
  unquoted_.clear();
  while (true) {
    const std::size_t quote = rest_.find('"');
    if (quote == std::string_view::npos) {
      refuse(row, at_, "the quote that opens this cell is never closed",
             fmt::format("the file may be cut short; if not, {}", kQuoteHelp));
      rest_ = {};
      return {};
    }
    unquoted_ += rest_.substr(0, quote);
    rest_.remove_prefix(quote + 1);
    if (!rest_.starts_with('"')) return unquoted_;
    unquoted_ += '"';
    rest_.remove_prefix(1);
  }
}

std::string_view Rows::take_plain() {
  const auto* const end =
      std::ranges::find_if(rest_, [&](char c) { return c == separator_ || c == '\n'; });
  const std::string_view field(rest_.begin(), end);
  rest_.remove_prefix(field.size());
  return field;
}

}  // namespace ambit::documents::csv
