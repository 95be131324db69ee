#include "documents/csv/dates.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string>

#include "documents/csv/cell.h"
#include "documents/csv/numbers.h"
#include "model/text.h"

namespace ambit::documents::csv {
namespace {

namespace chrono = std::chrono;

constexpr auto kMonths =
    std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july",
                                     "august", "september", "october", "november", "december"});
constexpr auto kWeekdays = std::to_array<std::string_view>(
    {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"});
constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";

// Of at most a few digits.
int number_in(std::string_view digits) {
  int number = 0;
  for (const char digit : digits) number = number * 10 + (digit - '0');
  return number;
}

std::string_view take_any(std::string_view& rest, std::string_view allowed,
                          std::size_t most = std::string_view::npos) {
  const std::string_view taken = rest.substr(0, std::min(most, rest.find_first_not_of(allowed)));
  rest.remove_prefix(taken.size());
  return taken;
}

bool take(std::string_view& rest, std::initializer_list<std::string_view> words) {
  const auto* const found =
      std::ranges::find_if(words, [&](std::string_view word) { return rest.starts_with(word); });
  if (found != words.end()) rest.remove_prefix(found->size());
  return found != words.end();
}

// From 1, of a whole name or at least its first three letters. 0 if it is none of them.
int number_of(std::string_view word, std::span<const std::string_view> names) {
  const auto found =
      std::ranges::find_if(names, [&](std::string_view name) { return name.starts_with(word); });
  return word.size() < 3 || found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

struct Date {
  std::array<std::string_view, 3> parts;
  // What stands between the first two.
  std::string_view separator;
};

Date take_date(std::string_view& rest) {
  std::string_view ahead = rest;
  if (number_of(take_any(ahead, kLetters), kWeekdays) > 0) {
    take_any(ahead, ", .");
    rest = ahead;
  }
  ahead = rest;
  if (const std::string_view all = take_any(ahead, kDigits); all.size() == 8) {
    rest = ahead;
    return {{all.substr(0, 4), all.substr(4, 2), all.substr(6)}, {}};
  }
  Date date;
  for (std::size_t i = 0; i < date.parts.size(); ++i) {
    const std::string_view separator = take_any(rest, "-/., ", i == 0 ? 0 : 3);
    if (i == 1) date.separator = separator;
    date.parts[i] = take_any(rest, kDigits);
    if (date.parts[i].empty()) {
      date.parts[i] = take_any(rest, kLetters);
    } else {
      take(rest, {"st", "nd", "rd", "th"});
    }
  }
  return date;
}

std::optional<chrono::microseconds> take_clock(std::string_view& rest) {
  std::array<std::string_view, 3> parts = {take_any(rest, kDigits, 2)};
  for (std::string_view& part : std::span(parts).subspan(1)) {
    const bool colon = take(rest, {":"});
    part = take_any(rest, kDigits, 2);
    if (part.size() == 1 || (colon && part.empty())) return std::nullopt;
  }
  std::string fraction;
  if (!parts[2].empty() && take(rest, {".", ","})) fraction = take_any(rest, kDigits);
  fraction.resize(6, '0');
  take_any(rest, " ");
  int hour = number_in(parts[0]);
  const bool morning = take(rest, {"am", "a.m."});
  const bool afternoon = !morning && take(rest, {"pm", "p.m."});
  if (parts[0].empty() || (morning || afternoon ? hour == 0 || hour > 12 : parts[1].empty())) {
    return std::nullopt;
  }
  if (morning || afternoon) hour = hour % 12 + (afternoon ? 12 : 0);
  if (hour > 23 || number_in(parts[1]) > 59 || number_in(parts[2]) > 60) return std::nullopt;
  return chrono::hours(hour) + chrono::minutes(number_in(parts[1])) +
         chrono::seconds(number_in(parts[2])) + chrono::microseconds(number_in(fraction));
}

std::optional<chrono::sys_days> day_in(const Date& date, DateOrder order) {
  const auto& parts = date.parts;
  const std::string_view year = parts[order == DateOrder::kYearFirst ? 0 : 2];
  const std::string_view month = parts[order == DateOrder::kMonthFirst ? 0 : 1];
  std::string_view day = parts[order == DateOrder::kDayFirst ? 0 : 1];
  if (order == DateOrder::kYearFirst) day = parts[2];
  if (!is_digits(year) || (year.size() != 2 && year.size() != 4) || !is_digits(day) ||
      day.size() > 2 || (is_digits(month) && month.size() > 2)) {
    return std::nullopt;
  }
  // Two digits from 69 on could as well be of the last century.
  if (year.size() == 2 && number_in(year) >= 69) return std::nullopt;
  const chrono::year_month_day whole =
      chrono::year(number_in(year) + (year.size() == 2 ? 2000 : 0)) /
      (is_digits(month) ? number_in(month) : number_of(month, kMonths)) / number_in(day);
  return whole.ok() ? std::optional(chrono::sys_days(whole)) : std::nullopt;
}

std::vector<DateOrder> orders_of(const Date& date, std::optional<DateOrder> stated) {
  const bool short_year = date.parts[0].size() == 2 && date.parts[2].size() == 2;
  if (date.parts[0].size() == 4 && is_digits(date.parts[0])) return {DateOrder::kYearFirst};
  if (!is_digits(date.parts[0])) return {DateOrder::kMonthFirst};
  if (stated == DateOrder::kYearFirst && short_year) return {*stated};
  if (!is_digits(date.parts[1])) return {DateOrder::kDayFirst};
  if (stated) return {*stated};
  // No country writes the month first with points.
  if (date.separator.starts_with('.')) return {DateOrder::kDayFirst};
  if (date.separator == "-" && short_year) {
    return {DateOrder::kDayFirst, DateOrder::kMonthFirst, DateOrder::kYearFirst};
  }
  return {DateOrder::kDayFirst, DateOrder::kMonthFirst};
}

}  // namespace

std::optional<Time> parse_serial(std::string_view text) {
  constexpr long double kFirst = 61;  // Before it, spreadsheets disagree
  constexpr long double kLast = 2'958'465;
  const auto days = parse_decimal(text, text.find(',') == std::string_view::npos ? '.' : ',');
  if (!days || *days < kFirst || *days > kLast) return std::nullopt;
  return chrono::sys_days(chrono::year(1899) / 12 / 30) +
         chrono::seconds(std::llround(*days * 86'400));
}

std::optional<chrono::minutes> parse_offset(std::string_view text) {
  const std::string folded = model::fold_case(text);
  std::string_view rest = folded;
  if (take(rest, {"z", "utc", "gmt"}) && rest.empty()) return chrono::minutes(0);
  const bool west = rest.starts_with('-');
  if (!take(rest, {"+", "-"})) return std::nullopt;
  const std::string_view hours = take_any(rest, kDigits, 2);
  const bool colon = take(rest, {":"});
  const std::string_view minutes = take_any(rest, kDigits, 2);
  if (!rest.empty() || hours.empty() || (minutes.size() != 2 && (colon || !minutes.empty())) ||
      number_in(hours) > 23 || number_in(minutes) > 59) {
    return std::nullopt;
  }
  return chrono::minutes((west ? -1 : 1) * (number_in(hours) * 60 + number_in(minutes)));
}

WrittenTime parse_written_time(std::string_view text, std::optional<DateOrder> stated) {
  WrittenTime written;
  if (const auto serial = stated == DateOrder::kSerial ? parse_serial(text) : std::nullopt) {
    written.readings.push_back({DateOrder::kSerial, *serial});
    return written;
  }
  if (stated == DateOrder::kSerial) stated.reset();
  std::string folded = model::fold_case(text);
  // Recent systems put this space before AM and PM.
  constexpr std::string_view kNarrowSpace = "\u202f";
  if (const std::size_t at = folded.find(kNarrowSpace); at != std::string::npos) {
    folded.replace(at, kNarrowSpace.size(), " ");
  }
  std::string_view rest = folded;
  const Date date = take_date(rest);
  std::optional<chrono::microseconds> clock = chrono::microseconds(0);
  if (!rest.empty()) {
    if (!take(rest, {" at ", "t"}) && take_any(rest, ", ").empty()) return written;
    clock = take_clock(rest);
    written.offset = parse_offset(trim(rest));
  }
  if (!clock || (!rest.empty() && !written.offset)) return written;
  const std::vector<DateOrder> orders = orders_of(date, stated);
  written.needs_order = orders.size() > 1;
  for (const DateOrder order : orders) {
    if (const auto day = day_in(date, order)) written.readings.push_back({order, *day + *clock});
  }
  return written;
}

}  // namespace ambit::documents::csv
