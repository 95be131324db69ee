#include "model/json_writer.h"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <limits>

#include "model/text.h"

namespace ambit::model {
namespace {

void append_escaped(std::string& out, std::string_view valid_text) {
  for (const char c : valid_text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7f) {
      out += fmt::format("\\u{:04x}", byte);
      continue;
    }
    if (c == '"' || c == '\\') out += '\\';
    out += c;
  }
}

std::string json_number(Value::Number number) {
  if (!std::isfinite(number)) return "null";
  if (std::trunc(number) != number || number < std::numeric_limits<std::int64_t>::min() ||
      number > std::numeric_limits<std::uint64_t>::max()) {
    return fmt::to_string(static_cast<double>(number));
  }
  return number < 0 ? fmt::to_string(static_cast<std::int64_t>(number))
                    : fmt::to_string(static_cast<std::uint64_t>(number));
}

}  // namespace

std::string json_string(std::string_view text) {
  std::string out = "\"";
  while (const auto invalid = find_invalid_utf8(text)) {
    append_escaped(out, text.substr(0, *invalid));
    out += "\\ufffd";
    text.remove_prefix(*invalid + 1);
  }
  append_escaped(out, text);
  out += '"';
  return out;
}

std::string json_value(const Value& value) {
  if (const bool* flag = value.if_bool()) return *flag ? "true" : "false";
  if (const Value::Number* number = value.if_number()) return json_number(*number);
  if (const std::string* text = value.if_string()) return json_string(*text);
  if (const Properties* object = value.if_object()) return json_object(*object);
  return value.if_list() ? json_array(*value.if_list(), json_value) : "null";
}

std::string json_object(const Properties& properties) {
  JsonObject object;
  for (const auto& [name, value] : properties.entries()) object.add(name, value);
  return object.text();
}

JsonObject& JsonObject::add_json(std::string_view key, std::string_view json) {
  members_.append(members_.empty() ? "" : ",").append(json_string(key)).append(":").append(json);
  return *this;
}

}  // namespace ambit::model
