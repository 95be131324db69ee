#include "store/postgres/wire.h"

#include <libpq-fe.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace ambit::store::postgres {
namespace {

// From the catalogue `pg_type`.
constexpr unsigned kBytea = 17;
constexpr unsigned kBigint = 20;
constexpr unsigned kByteaArray = 1001;
constexpr unsigned kBigintArray = 1016;

std::string big_endian(std::uint64_t number, int bytes) {
  std::string text;
  for (int shift = 8 * (bytes - 1); shift >= 0; shift -= 8)
    text += static_cast<char>(number >> shift);
  return text;
}

}  // namespace

Parameter::Parameter(std::uint64_t number) : type(kBigint), bytes(big_endian(number, 8)) {}

Parameter::Parameter(const std::optional<std::uint64_t>& number)
    : type(kBigint), bytes(number ? std::optional(big_endian(*number, 8)) : std::nullopt) {}

Parameter::Parameter(std::string_view text) : type(kBytea), bytes(text) {}

Parameter::Parameter(Time time)
    : Parameter(static_cast<std::uint64_t>(time.time_since_epoch().count())) {}

Parameter::Parameter(const Hash& hash)
    : type(kBytea), bytes(std::string(hash.begin(), hash.end())) {}

void Batch::append(Parameter value) {
  if (value.bytes) bytes_ += value.bytes->size();
  values_.push_back(std::move(value));
}

// Many rows go as an array for each column. For one, that would take several times as long.
std::string Batch::source() const {
  std::string marks;
  for (std::size_t i = 1; i <= values_.size() / rows_; ++i)
    marks += (i == 1 ? "$" : ", $") + std::to_string(i);
  return rows_ == 1 ? "(VALUES (" + marks + "))" : "unnest(" + marks + ")";
}

std::vector<Parameter> Batch::take() {
  Batch taken = std::exchange(*this, {});
  if (taken.rows_ == 1) return std::move(taken.values_);
  std::vector<Parameter> arrays;
  while (arrays.size() < taken.values_.size() / taken.rows_)
    arrays.push_back(taken.array_of(arrays.size()));
  return arrays;
}

Parameter Batch::array_of(std::size_t column) const {
  const unsigned type = values_[column].type;
  // Dimensions, whether it may hold NULL, the items' type, its length, and its first index.
  Parameter array(big_endian(1, 4) + big_endian(1, 4) + big_endian(type, 4) + big_endian(rows_, 4) +
                  big_endian(1, 4));
  array.type = type == kBytea ? kByteaArray : kBigintArray;
  for (std::size_t i = column; i < values_.size(); i += values_.size() / rows_) {
    const std::optional<std::string>& item = values_[i].bytes;
    *array.bytes += big_endian(item ? item->size() : UINT32_MAX, 4);
    if (item) *array.bytes += *item;
  }
  return array;
}

bool Row::is_null(int column) const { return PQgetisnull(result_, index_, column) != 0; }

std::uint64_t Row::number(int column) const {
  std::uint64_t number = 0;
  for (const char byte : text(column)) number = number << 8U | static_cast<unsigned char>(byte);
  return number;
}

std::string_view Row::text(int column) const {
  return {PQgetvalue(result_, index_, column),
          static_cast<std::size_t>(PQgetlength(result_, index_, column))};
}

Time Row::time(int column) const {
  return Time(Time::duration(static_cast<std::int64_t>(number(column))));
}

Hash Row::hash(int column) const {
  Hash hash{};
  const std::string_view bytes = text(column);
  std::memcpy(hash.data(), bytes.data(), std::min(bytes.size(), hash.size()));
  return hash;
}

Rows::Rows(pg_result* owned) : result_(owned, PQclear) {}

int Rows::size() const { return PQntuples(result_.get()); }

}  // namespace ambit::store::postgres
