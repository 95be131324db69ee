#include "naive/json.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string_view>

namespace ambit::naive {
namespace {

std::string joined(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text.append(text.empty() ? "" : ", ").append(item);
  return text;
}

std::string string_json(const std::string& text) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string json = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < 0x20) {
      json.append("\\u00").append(1, kHex[byte / 16]).append(1, kHex[byte % 16]);
      continue;
    }
    if (letter == '"' || letter == '\\') json += '\\';
    json += letter;
  }
  return json + "\"";
}

// Exact for what worlds hold: doubles, and integers of up to 63 bits.
std::string number_json(Value::Number number) {
  if (number == std::floor(number)) return std::to_string(static_cast<std::int64_t>(number));
  std::array<char, 32> digits{};
  char* const first = digits.data();
  return {first, std::to_chars(first, first + digits.size(), static_cast<double>(number)).ptr};
}

}  // namespace

std::string to_json(const Value& value) {
  if (const bool* flag = value.if_bool()) return *flag ? "true" : "false";
  if (const Value::Number* number = value.if_number()) return number_json(*number);
  if (const std::string* text = value.if_string()) return string_json(*text);
  if (const Value::List* list = value.if_list()) {
    std::vector<std::string> items;
    for (const Value& item : *list) items.push_back(to_json(item));
    return json_array(items);
  }
  if (const Properties* properties = value.if_object()) {
    JsonObject object;
    for (const Property& entry : properties->entries()) object.add(entry.name, entry.value);
    return object.text();
  }
  return "null";
}

std::string json_array(const std::vector<std::string>& items) { return "[" + joined(items) + "]"; }

void JsonObject::add_json(const std::string& key, const std::string& json) {
  members_.push_back(string_json(key) + ": " + json);
}

void JsonObject::add_strings(const std::string& key, const std::vector<std::string>& strings) {
  if (!strings.empty()) add(key, Value::List(strings.begin(), strings.end()));
}

std::string JsonObject::text() const { return "{" + joined(members_) + "}"; }

}  // namespace ambit::naive
