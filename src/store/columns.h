// How values are laid out in columns, which is the same in every database. A `Row` gives `number`,
// `text`, `time`, `hash` and `is_null` by column, in the order of the table's definition.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "store/store.h"

namespace ambit::store {

inline std::uint64_t code(model::RecordKind kind) { return static_cast<std::uint64_t>(kind); }
inline std::uint64_t code(bool flag) { return flag ? 1 : 0; }
inline std::optional<std::uint64_t> code(const std::optional<model::RecordKind>& kind) {
  return kind ? std::optional(code(*kind)) : std::nullopt;
}
inline std::optional<std::uint64_t> code(const std::optional<Time>& time) {
  if (!time) return std::nullopt;
  return static_cast<std::uint64_t>(time->time_since_epoch().count());
}

inline std::optional<model::RecordKind> kind_of(std::uint64_t number) {
  if (number > code(model::RecordKind::kToken)) return std::nullopt;
  return static_cast<model::RecordKind>(number);
}

// A record's kind and key as one text. These sort as the records do.
inline std::string record_name(model::RecordKind kind, std::string_view key) {
  return std::string(1, static_cast<char>(kind)).append(key);
}

// For a bound of a comparison, since the databases' integers are signed.
inline std::uint64_t at_most_signed(std::uint64_t number) {
  return std::min<std::uint64_t>(number, INT64_MAX);
}

// From `entry` on.
template <typename Row>
Head head_of(const Row& row) {
  return {{row.number(0), row.hash(1)},
          {row.number(2), row.hash(3)},
          row.number(4),
          row.time(5),
          row.number(6),
          row.number(7)};
}

template <typename Row>
Entry entry_of(const Row& row) {
  return {{row.number(0), row.hash(1)},
          {row.number(2), row.number(3)},
          row.time(4),
          std::string(row.text(5)),
          row.number(6) != 0,
          std::string(row.text(7)),
          std::string(row.text(8)),
          std::string(row.text(9))};
}

// `known_kind` is `kind_of`, but throws for a number that is none.
template <typename Row, typename KnownKind>
Line line_of(const Row& row, const KnownKind& known_kind) {
  Line line{row.number(0), {},          row.text(2),       row.text(3),
            row.text(4),   row.text(5), row.number(6) != 0};
  if (!row.is_null(1)) line.kind = known_kind(row.number(1));
  return line;
}

// From `caller` on.
template <typename Row>
Receipt receipt_of(const Row& row) {
  return {std::string(row.text(0)), std::string(row.text(1)),
          std::string(row.text(2)), row.number(3),
          row.number(4) != 0,       row.time(5),
          std::string(row.text(6)), std::string(row.text(7))};
}

template <typename Row>
AccountRow account_row_of(const Row& row) {
  return {std::string(row.text(0)),
          std::string(row.text(1)),
          std::string(row.text(2)),
          std::string(row.text(3)),
          row.is_null(4) ? std::nullopt : std::optional(row.time(4)),
          row.number(5) != 0};
}

}  // namespace ambit::store
