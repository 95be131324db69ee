// CSV of entities, grants or memberships, as spreadsheets save it. docs/csv.md has the forms.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "engine/state.h"
#include "model/change.h"

namespace ambit::documents::csv {

inline constexpr std::size_t kFileBytes = std::size_t{256} << 20;
inline constexpr std::size_t kColumns = 16'384;
inline constexpr std::size_t kCellBytes = std::size_t{1} << 20;
// The rows with text that may stand above the header.
inline constexpr std::size_t kTitleRows = 20;

// What settles a file that is ambiguous, as the user wrote it. Empty leaves it to the file.
// Messages name each as the flag of the same name: `--time-zone`.
struct Options {
  // A name that iconv knows, for a file with no byte-order mark.
  std::string encoding{};
  // One character, or `tab`.
  std::string separator{};
  // `dmy`, `mdy`, `ymd`, or `serial` for a spreadsheet's count of days.
  std::string dates{};
  // Of times that have no offset: `UTC`, or as in `+02:00`.
  std::string time_zone{};
  // `point` or `comma`.
  std::string decimal{};
  // What a blank cell does to a stored value: `keep` or `clear`.
  std::string blank{};
  // Of the entities whose `id` is not a whole ref.
  std::string type{};
  std::vector<std::string> ignore_column{};
  // Takes text such as `1.23E+15` or `#N/A` as it stands.
  bool verbatim = false;
};

// By its ending, in any case: `.csv`, `.tsv` or `.txt`.
bool is_csv(std::string_view name);

// Adds the file's rows to `change.put`, and what is wrong to `change.diagnostics`, where a line is
// a row and a column is a cell. Attributes are those of `stored` and of `change.put.types`, so read
// documents first. Without `options.blank`, messages tell what `stored` holds: set it for a caller
// who may not know. Throws std::invalid_argument for a bad option.
void read(const std::string& name, std::string bytes, const engine::State& stored,
          const Options& options, model::Change& change);

}  // namespace ambit::documents::csv
