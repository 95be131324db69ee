#include "documents/csv/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <system_error>

#include "documents/csv/numbers.h"
#include "documents/encoding.h"
#include "model/text.h"

namespace ambit::documents::csv {
namespace {

using model::quote;

[[noreturn]] void refuse_option(std::string_view flag, std::string_view takes,
                                std::string_view given) {
  throw std::invalid_argument(fmt::format("{} takes {}, not {}", flag, takes, quote(given)));
}

std::optional<std::size_t> choice(std::string_view flag, const std::string& given,
                                  std::initializer_list<std::string_view> words) {
  if (given.empty()) return std::nullopt;
  const auto* const found = std::ranges::find(words, given);
  if (found == words.end())
    refuse_option(flag, fmt::format("`{}`", fmt::join(words, "` or `")), given);
  return found - words.begin();
}

bool is_known_encoding(const std::string& name) try {
  std::string nothing;
  // After a slash, iconv takes orders to drop what it cannot read.
  return name.find('/') == std::string::npos && convert(nothing, name.c_str());
} catch (const std::system_error&) {
  return false;
}

}  // namespace

Settings::Settings(const Options& options) : verbatim(options.verbatim) {
  if (!options.encoding.empty() && !is_known_encoding(options.encoding)) {
    refuse_option("--encoding", "a name that `iconv -l` lists", options.encoding);
  }
  if (const std::string text = options.separator == "tab" ? "\t" : options.separator;
      !text.empty()) {
    if (text.size() != 1 || text.find_first_of("\"\r\n") == 0 || model::find_invalid_utf8(text)) {
      refuse_option("--separator", "one character or `tab`", text);
    }
    separator = text.front();
  }
  if (const auto order = choice("--dates", options.dates, {"dmy", "mdy", "ymd", "serial"})) {
    dates = static_cast<DateOrder>(*order);
  }
  if (!options.time_zone.empty()) {
    offset = parse_offset(options.time_zone);
    if (!offset)
      refuse_option("--time-zone", "`UTC` or an offset such as `+02:00`", options.time_zone);
  }
  if (const auto mark = choice("--decimal", options.decimal, {"point", "comma"})) {
    decimal = *mark == 0 ? '.' : ',';
  }
  if (const auto word = choice("--blank", options.blank, {"keep", "clear"})) {
    blank = *word == 0 ? Blank::kKeep : Blank::kClear;
  }
}

void Values::survey_number(const Cell& cell) {
  const bool point = parse_decimal(cell.text, '.').has_value();
  const bool comma = parse_decimal(cell.text, ',').has_value();
  seen_point_ = seen_point_ || (point && !comma);
  seen_comma_ = seen_comma_ || (comma && !point);
}

void Values::survey_time(const Cell& cell) {
  const WrittenTime written = parse_written_time(cell.text, settings_.dates);
  if (!written.needs_order || written.readings.empty()) return;
  std::bitset<4> possible;
  for (const auto& reading : written.readings)
    possible.set(static_cast<std::size_t>(reading.order));
  ruled_out_ |= ~possible;
}

model::Text Values::text(const Cell& cell) {
  const auto damage = cell.exact || settings_.verbatim ? std::nullopt : damage_in(cell.text);
  if (damage) {
    error(cell.at, fmt::format("{} {}", quote(cell.text), *damage),
          "restore it from its source, in a column formatted as text; if it is meant, pass "
          "`--verbatim`");
  } else if (cell.text.size() > limits::kTextBytes) {
    error(cell.at, fmt::format("the text is longer than {} bytes, the limit", limits::kTextBytes),
          "shorten it");
  }
  return {cell.text, cell.at};
}

model::Text Values::ref(const Cell& cell) {
  model::Text written = text(cell);
  if (cell.exact || settings_.verbatim) return written;
  if (std::optional<std::string> meant = known_.meant_by(written.value)) {
    warn_once(cell.at,
              "a ref has its accents apart from their letters, and is read as the known one that "
              "has them joined",
              "to keep it as another entity, pass `--verbatim`");
    written.value = std::move(*meant);
  }
  return written;
}

std::vector<model::Text> Values::texts(const Cell& cell, bool of_refs) {
  const std::optional<std::vector<std::string>> items = parse_list(cell.text);
  std::vector<model::Text> texts;
  if (!items) {
    error(cell.at, fmt::format("it is unclear where the items of {} end", quote(cell.text)),
          R"(put only `;` between them, or write the list as in `["a, b", "c"]`)");
    return texts;
  }
  const bool exact = cell.text.starts_with("[\"");
  texts.reserve(items->size());
  for (const std::string& item : *items) {
    const Cell own{item, cell.at, exact};
    texts.push_back(of_refs ? ref(own) : text(own));
  }
  return texts;
}

bool Values::flag(const Cell& cell) {
  const std::optional<bool> flag = parse_flag(cell.text);
  if (!flag) {
    error(cell.at, fmt::format("{} is neither true nor false", quote(cell.text)),
          "write `true` or `false`, `yes` or `no`, or `1` or `0`");
  }
  return flag.value_or(false);
}

Value::Number Values::number(const Cell& cell) {
  const auto point = parse_decimal(cell.text, settings_.decimal.value_or('.'));
  const auto comma = parse_decimal(cell.text, settings_.decimal.value_or(','));
  if (!point && !comma) {
    error(cell.at, fmt::format("{} is not a number, or is too large", quote(cell.text)),
          settings_.decimal
              ? "check `--decimal`, and write it with no unit"
              : "write it as in `1234.5`, with no unit; a whole one has at most 64 bits");
    return 0;
  }
  if (!point || !comma || *point == *comma) return point ? *point : *comma;
  if (seen_point_ != seen_comma_) return seen_point_ ? *point : *comma;
  constexpr const char* kHelp = "pass `--decimal point` or `--decimal comma`";
  // Where commas mark fractions, they do not separate cells.
  if (separator_ == ',' && !seen_comma_ && cell.text.find(',') == std::string::npos) {
    warn_once(cell.at, "a point before three digits is read as a decimal point", kHelp);
    return *point;
  }
  error(cell.at,
        fmt::format("{} is ambiguous: it could be {} or {}", quote(cell.text),
                    static_cast<double>(*point), static_cast<double>(*comma)),
        kHelp);
  return 0;
}

std::optional<Time> Values::time(const Cell& cell) {
  if (model::fold_case(cell.text) == "never") return std::nullopt;
  const WrittenTime written = parse_written_time(cell.text, settings_.dates);
  std::vector<Time> times;
  for (const auto& [order, local] : written.readings) {
    if (!written.needs_order || !ruled_out_[static_cast<std::size_t>(order)])
      times.push_back(local);
  }
  if (times.empty() || std::ranges::count(times, times.front()) != std::ssize(times)) {
    refuse_time(cell, written);
    return Time();
  }
  if (!written.offset && !settings_.offset) {
    warn_once(cell.at, "a time with no offset is read as UTC, and a date alone as that day's start",
              "pass `--time-zone UTC`, or an offset as in `--time-zone +02:00`");
  }
  const Time time =
      times.front() - written.offset.value_or(settings_.offset.value_or(std::chrono::minutes(0)));
  if (parse_time(format_time(time)) != time) refuse_time(cell, {});
  return time;
}

void Values::refuse_time(const Cell& cell, const WrittenTime& written) {
  constexpr const char* kOrderHelp =
      "pass `--dates dmy`, `--dates mdy` or `--dates ymd`, or write dates as in `2030-01-31`";
  const std::string text = quote(cell.text);
  if (!written.readings.empty() && ruled_out_.all()) {
    error(cell.at,
          fmt::format("the dates in this column, such as {}, are not all in one order", text),
          "write them all as in `2030-01-31`");
  } else if (!written.readings.empty()) {
    error(cell.at,
          fmt::format("{} is ambiguous: nothing tells the order of its day and month", text),
          kOrderHelp);
  } else if (!settings_.dates && parse_serial(cell.text)) {
    error(cell.at, fmt::format("{} is a number, and may be a spreadsheet's count of days", text),
          "format the column as dates and save it again, or pass `--dates serial`");
  } else {
    error(
        cell.at,
        fmt::format("{} is not a date{}", text, settings_.dates ? " in the form of `--dates`" : ""),
        "write it as in `2030-01-31` or `2030-01-31 12:00 +02:00`, or write `never`");
  }
}

Value Values::value(const Cell& cell, model::Kind kind) {
  if (kind == model::Kind::kNumber) return number(cell);
  if (kind == model::Kind::kBool) return flag(cell);
  if (kind == model::Kind::kRef) return ref(cell).value;
  if (kind != model::Kind::kList) return text(cell).value;
  Value::List list;
  for (model::Text& item : texts(cell)) list.emplace_back(std::move(item.value));
  return list;
}

void Values::error(model::Position at, std::string message, std::string help) {
  ++errors_;
  diagnostics_.error(at, std::move(message), std::move(help));
}

void Values::warn_once(model::Position at, const std::string& message, const std::string& help) {
  auto found = warnings_.find(message);
  if (found == warnings_.end()) found = warnings_.emplace(message, Warning{at, help}).first;
  ++found->second.count;
}

void Values::finish() {
  for (const auto& [message, warning] : warnings_) {
    diagnostics_.warning(warning.at,
                         warning.count == 1
                             ? message
                             : fmt::format("{} (here and {} more)", message, warning.count - 1),
                         warning.help);
  }
}

}  // namespace ambit::documents::csv
