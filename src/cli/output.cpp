#include "cli/output.h"

#include <fmt/format.h>

#include <boost/json/serialize.hpp>

#include "model/text.h"

namespace ambit::cli {

void print_json(const boost::json::value& value) {
  fmt::print("{}\n", boost::json::serialize(value));
}

boost::json::string json_text(std::string_view text) {
  return boost::json::string(model::find_invalid_utf8(text) ? model::printable(text)
                                                            : std::string(text));
}

boost::json::array to_json(const std::vector<Diagnostic>& diagnostics) {
  boost::json::array list;
  for (const Diagnostic& diagnostic : diagnostics) {
    list.push_back({{"severity", diagnostic.severity == Severity::kError ? "error" : "warning"},
                    {"file", json_text(diagnostic.file)},
                    {"line", diagnostic.line},
                    {"column", diagnostic.column},
                    {"message", diagnostic.message},
                    {"help", diagnostic.help}});
  }
  return list;
}

void print_hint(const std::optional<engine::Hint>& hint) {
  if (hint) fmt::print(stderr, "note: {}\n  help: {}\n", hint->message, hint->help);
}

std::string count_of(std::size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

}  // namespace ambit::cli
