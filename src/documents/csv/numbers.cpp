#include "documents/csv/numbers.h"

#include <string>

#include "documents/csv/cell.h"
#include "model/number.h"

namespace ambit::documents::csv {
namespace {

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at)) {
    text.replace(at, from.size(), to);
  }
}

// The digits alone. Groups have three, or as in India two before the last.
std::optional<std::string> ungroup(std::string_view whole) {
  const std::size_t first = whole.find_first_not_of("0123456789");
  if (first == std::string_view::npos) return std::string(whole);
  const char separator = whole[first];
  if (first == 0 || first > 3 || whole.front() == '0' ||
      std::string_view(".,' ").find(separator) == std::string_view::npos) {
    return std::nullopt;
  }
  std::string digits(whole.substr(0, first));
  for (std::string_view rest = whole.substr(first); !rest.empty();) {
    const std::string_view group = rest.substr(1, rest.find(separator, 1) - 1);
    rest.remove_prefix(1 + group.size());
    const bool fits = group.size() == 3 || (group.size() == 2 && separator == ',' && !rest.empty());
    if (!fits || !is_digits(group)) return std::nullopt;
    digits += group;
  }
  return digits;
}

}  // namespace

std::optional<Value::Number> parse_decimal(std::string_view text, char mark) {
  constexpr std::size_t kLongest = 400;
  if (text.size() > kLongest) return std::nullopt;
  std::string plain(text);
  for (const char* space : {"\u00a0", "\u202f", "\u2009"}) replace_all(plain, space, " ");
  replace_all(plain, "\u2019", "'");
  replace_all(plain, "\u2212", "-");

  std::string_view rest = plain;
  std::string number = rest.starts_with('-') ? "-" : "";
  if (rest.find_first_of("+-") == 0) rest.remove_prefix(1);
  const std::string_view mantissa = rest.substr(0, rest.find_first_of("eE"));
  const std::string_view whole = mantissa.substr(0, mantissa.find(mark));
  const std::optional<std::string> digits = ungroup(whole);
  if (!digits) return std::nullopt;
  number += *digits;
  if (whole.size() < mantissa.size()) {
    const std::string_view fraction = mantissa.substr(whole.size() + 1);
    if (!is_digits(fraction)) return std::nullopt;
    // A whole number stays exact, however many digits it has.
    if (digits->empty() || fraction.find_first_not_of('0') != std::string_view::npos) {
      number.append(".").append(fraction);
    }
  }
  return model::parse_number(number.append(rest.substr(mantissa.size())));
}

}  // namespace ambit::documents::csv
