#include "documents/json_syntax.h"

#include <boost/json/stream_parser.hpp>

#include "ambit/limits.h"
#include "model/text.h"

namespace ambit::documents {
namespace {

constexpr std::string_view kSpace = " \t\r\n";

const char* help_at(std::string_view text, std::size_t offset) {
  const std::size_t last = text.substr(0, offset).find_last_not_of(kSpace);
  const char before = last == std::string_view::npos ? ' ' : text[last];
  const char here = offset < text.size() ? text[offset] : ' ';
  if (before == ',' && (here == ']' || here == '}')) return "remove the comma before the bracket";
  if (here == '/' || here == '#') return "JSON has no comments; YAML has";
  if (here == '\'') return "JSON strings take double quotes";
  if (before == '\\') return "write a backslash as `\\\\`";
  return "check the commas, quotes and brackets just before here";
}

}  // namespace

std::optional<JsonFault> find_json_fault(std::string_view text) {
  namespace json = boost::json;
  json::parse_options options;
  options.max_depth = limits::kNesting + 1;
  json::stream_parser parser({}, options);
  json::error_code error;
  const std::size_t offset = parser.write(text.data(), text.size(), error);
  if (error == json::error::extra_data) {
    return JsonFault{offset, "more follows the end of the JSON value",
                     "JSON holds one document, and JSON Lines (`.jsonl`) one a line"};
  }
  if (error) {
    return JsonFault{
        offset,
        "this is not valid JSON: " + error.message() + " at " +
            model::quote(text.substr(offset, text.find('\n', offset) - offset).substr(0, 24)),
        help_at(text, offset)};
  }
  parser.finish(error);
  if (!error) return std::nullopt;
  return JsonFault{text.find_last_not_of(kSpace) + 1, "the JSON ends too soon",
                   "it may be cut short; in JSON Lines, a document cannot span lines"};
}

}  // namespace ambit::documents
