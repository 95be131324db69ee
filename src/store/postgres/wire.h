// Values in PostgreSQL's binary form. All text goes as `bytea`, so that any bytes are kept, and
// sorted, alike in a database of any encoding and locale.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/store.h"

struct pg_result;

namespace ambit::store::postgres {

struct Parameter {
  // `bigint` is signed, so a number of 2^63 or more is kept as a negative one.
  explicit Parameter(std::uint64_t number);
  explicit Parameter(const std::optional<std::uint64_t>& number);
  explicit Parameter(std::string_view text);
  explicit Parameter(Time time);
  explicit Parameter(const Hash& hash);

  unsigned type = 0;
  // Nothing for NULL.
  std::optional<std::string> bytes;
};

template <typename... Values>
std::vector<Parameter> parameters(const Values&... values) {
  return {Parameter(values)...};
}

// Rows for one statement.
class Batch {
 public:
  template <typename... Values>
  void add(const Values&... values) {
    (append(Parameter(values)), ...);
    ++rows_;
  }

  std::size_t rows() const { return rows_; }
  std::size_t bytes() const { return bytes_; }
  // What gives them after FROM, and its parameters. It is empty after `take`.
  std::string source() const;
  std::vector<Parameter> take();

 private:
  void append(Parameter value);
  Parameter array_of(std::size_t column) const;

  // Row by row.
  std::vector<Parameter> values_;
  std::size_t rows_ = 0;
  std::size_t bytes_ = 0;
};

// It views the Rows that it is from.
class Row {
 public:
  Row(const pg_result* result, int index) : result_(result), index_(index) {}

  bool is_null(int column) const;
  // Of any integer or a boolean. 0 for NULL.
  std::uint64_t number(int column) const;
  std::string_view text(int column) const;
  Time time(int column) const;
  Hash hash(int column) const;

 private:
  const pg_result* result_;
  int index_;
};

// What a statement returned. Copies share it.
class Rows {
 public:
  Rows() = default;
  explicit Rows(pg_result* owned);

  int size() const;
  Row operator[](int index) const { return {result_.get(), index}; }

 private:
  std::shared_ptr<pg_result> result_;
};

}  // namespace ambit::store::postgres
