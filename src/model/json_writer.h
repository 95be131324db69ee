#pragma once

#include <string>
#include <string_view>

#include "ambit/value.h"

namespace ambit::model {

// In quotes. It is valid JSON whatever `text` holds: a byte that is not UTF-8 becomes U+FFFD.
std::string json_string(std::string_view text);

// Compact, with integers exact.
std::string json_value(const Value& value);
std::string json_object(const Properties& properties);

// `write` gives one item's JSON.
template <typename Items, typename Write>
std::string json_array(const Items& items, Write write) {
  std::string text = "[";
  for (const auto& item : items) text.append(text.size() > 1 ? "," : "").append(write(item));
  return text + "]";
}

// Keeps its members in the order in which they are added.
class JsonObject {
 public:
  JsonObject& add(std::string_view key, const Value& value) {
    return add_json(key, json_value(value));
  }
  JsonObject& add_json(std::string_view key, std::string_view json);
  std::string text() const { return "{" + members_ + "}"; }

 private:
  std::string members_;
};

}  // namespace ambit::model
