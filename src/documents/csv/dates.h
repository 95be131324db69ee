#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "ambit/time.h"

namespace ambit::documents::csv {

enum class DateOrder : std::uint8_t { kDayFirst, kMonthFirst, kYearFirst, kSerial };

// A date, and perhaps a time of day, as people and spreadsheets write them.
struct WrittenTime {
  struct Reading {
    DateOrder order;
    // As if it were in UTC.
    Time local;
  };

  // The valid ones. With a named month or a leading year of four digits, there is only one.
  std::vector<Reading> readings;
  // It is all numbers, and their order depends on who wrote them.
  bool needs_order = false;
  std::optional<std::chrono::minutes> offset;
};

// `stated` adds the readings that are too rare to offer unasked.
WrittenTime parse_written_time(std::string_view text, std::optional<DateOrder> stated);

// A spreadsheet's count of days, in which 2030-01-31 is 47514.
std::optional<Time> parse_serial(std::string_view text);

// `Z`, `UTC`, `GMT`, `+02:00`, `-0530`, `UTC+2`.
std::optional<std::chrono::minutes> parse_offset(std::string_view text);

}  // namespace ambit::documents::csv
