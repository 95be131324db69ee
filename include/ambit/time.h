#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace ambit {

using Time = std::chrono::sys_time<std::chrono::microseconds>;

// Reads RFC 3339, such as `2030-01-31T12:00:00Z`. The offset is required.
std::optional<Time> parse_time(std::string_view text);

// Writes RFC 3339, in UTC.
std::string format_time(Time time);

}  // namespace ambit
