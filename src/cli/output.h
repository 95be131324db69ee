#pragma once

#include <boost/json/array.hpp>
#include <boost/json/object.hpp>
#include <boost/json/value.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/diagnostic.h"
#include "engine/hint.h"

namespace ambit::cli {

// One line on standard output.
void print_json(const boost::json::value& value);
// For text from outside, such as a file's name, which may not be valid UTF-8.
boost::json::string json_text(std::string_view text);
boost::json::array to_json(const std::vector<Diagnostic>& diagnostics);

// To standard error, so that the answer stands alone on standard output.
void print_hint(const std::optional<engine::Hint>& hint);

// "1 test", "2 tests".
std::string count_of(std::size_t count, std::string_view one, std::string_view many);

}  // namespace ambit::cli
