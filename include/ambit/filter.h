// Conditions that select, in the host's own database, the rows for which `check` allows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/request.h"
#include "ambit/value.h"

namespace ambit {

struct Column {
  Column(std::string column_name, std::string of_type = {}, bool holds_refs = false)
      : name(std::move(column_name)), type(std::move(of_type)), refs(holds_refs) {}
  Column(const char* column_name) : name(column_name) {}

  // `column` or `table.column`.
  std::string name;
  // For a column that names an entity by its bare id, where that could be of several types.
  std::string type;
  // It holds `type:id`, not the bare id.
  bool refs = false;
};

// Where the facts of a row are. Ambit takes them to agree with its own tree.
struct Mapping {
  std::optional<Column> id{};
  // NULL for a row under the root.
  std::optional<Column> parent{};
  // By type: the nearest entity of that type above the row, or NULL if there is none.
  std::map<std::string, Column> ancestors{};
  // By attribute.
  std::map<std::string, Column> attrs{};
  std::optional<Column> created_by{};
  // Every row of an entity that is stored repeats its stored facts, and unless the type is external
  // there are no other rows. The filter then need not name each stored entity.
  bool mirrored = false;
};

// Which rows of `type` may `subject` do `action` to? Resource properties come from the rows.
struct FilterQuery {
  Ref subject{};
  std::string_view action{};
  std::string_view type{};
  Mapping mapping{};
  Circumstances given{};
};

// A column's value as a condition sees it: `prefix`, then what the column holds. A value that is
// not of the kind counts as NULL.
struct Term {
  enum class Kind : std::uint8_t { kId, kString, kRef, kNumber, kBool, kList };

  std::string column{};
  Kind kind = Kind::kId;
  std::string prefix{};

  bool operator==(const Term&) const = default;
};

// There is no `not`, and NULL satisfies only kIsNull, so two-valued logic evaluates it rightly.
struct Filter {
  enum class Op : std::uint8_t {
    kFalse,
    kTrue,
    kAnd,  // Of `operands`,
    kOr,   // as here
    kIsNull,
    kNotNull,
    kIn,  // `term` is one of `values`
    kNotIn,
    kEqual,  // From here on, `term` against `other`, or else against the one of `values`
    kNotEqual,
    kLess,
    kLessOrEqual,
    kGreater,
    kGreaterOrEqual,
    kContains,  // `term` is a list
    kNotContains,
  };

  Op op = Op::kFalse;
  std::vector<Filter> operands{};
  Term term{};
  std::optional<Term> other{};
  std::vector<Value> values{};
};

// The mapping is not valid, or cannot express the answer. `what()` names the column.
class FilterError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Dialect : std::uint8_t { kPostgres, kSqlite };

struct Sql {
  // A condition that is safe beside AND and OR. It has no value of anyone's in it.
  std::string text{};
  // For `$1`, `$2` and so on, or for each `?`. Each is a string, a number or a bool.
  std::vector<Value> parameters{};
};

// `first_parameter` is the number of PostgreSQL's first. Throws FilterError past a limit.
Sql to_sql(const Filter& filter, Dialect dialect, std::size_t first_parameter = 1);
// In the form of docs/filters.md.
std::string to_json(const Filter& filter);

}  // namespace ambit
