#include "model/number.h"

#include <charconv>
#include <cmath>
#include <cstdint>

namespace ambit::model {
namespace {

template <typename T, typename... Base>
std::optional<Value::Number> parse_as(std::string_view text, Base... base) {
  T value{};
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(std::to_address(text.begin()), end, value, base...);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) return std::nullopt;
  return static_cast<Value::Number>(value);
}

}  // namespace

std::optional<Value::Number> parse_number(std::string_view text, int base) {
  if (base == 10 && text.find_first_of(".eE") != std::string_view::npos)
    return parse_as<double>(text);
  return text.starts_with('-') ? parse_as<std::int64_t>(text, base)
                               : parse_as<std::uint64_t>(text, base);
}

}  // namespace ambit::model
