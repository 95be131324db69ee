#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "documents/csv/cell.h"

namespace ambit::documents::csv {

struct Row {
  struct Fault {
    model::Position at;
    std::string message;
    std::string help;
  };

  // Without the blank ones at its end.
  std::vector<Cell> cells;
  // Of its first cell.
  model::Position at;
  std::optional<Fault> fault;
};

// Splits text into rows and cells. It views the text, whose lines end in LF. A copy goes on from
// the same place.
class Rows {
 public:
  // `before` has the number of the row before the text.
  Rows(std::string_view text, char separator, model::Position before)
      : rest_(text), separator_(separator), at_(before) {}

  char separator() const { return separator_; }
  // Reads the next row that has text or a fault. False at the end.
  bool next(Row& row);

 private:
  void read_row(Row& row);
  std::string_view take_field(Row& row);
  std::string_view take_quoted(Row& row);
  std::string_view take_plain();

  std::string_view rest_;
  char separator_;
  model::Position at_;
  std::string unquoted_;
};

}  // namespace ambit::documents::csv
