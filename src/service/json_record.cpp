#include "service/json_record.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "documents/argument.h"
#include "store/store.h"

namespace ambit::service {

std::optional<JsonRecord> JsonRecord::parse(std::string_view json) try {
  json.remove_prefix(std::min(json.find_first_not_of(" \t\r\n"), json.size()));
  if (!json.starts_with('{')) return std::nullopt;
  return JsonRecord(documents::read_properties(std::string(json), "record"));
} catch (const std::invalid_argument&) {
  return std::nullopt;
}

JsonRecord JsonRecord::stored(std::string_view json) {
  if (std::optional<JsonRecord> record = parse(json)) return std::move(*record);
  throw store::Error("the store is damaged: a token or an account cannot be read");
}

std::string JsonRecord::text(std::string_view key) const {
  const Value* value = find(key);
  return value && value->if_string() ? *value->if_string() : std::string();
}

bool JsonRecord::flag(std::string_view key) const {
  const Value* value = find(key);
  return value && *value == Value(true);
}

std::optional<std::int64_t> JsonRecord::number(std::string_view key) const {
  constexpr Value::Number kLargest = 1e18L;
  const Value* value = find(key);
  if (!value || !value->if_number() || std::fabs(*value->if_number()) > kLargest)
    return std::nullopt;
  return static_cast<std::int64_t>(*value->if_number());
}

std::optional<Time> JsonRecord::time(std::string_view key) const { return parse_time(text(key)); }

std::vector<std::string> JsonRecord::texts(std::string_view key) const {
  const Value* value = find(key);
  if (value && value->if_string()) return {*value->if_string()};
  std::vector<std::string> found;
  if (!value || !value->if_list()) return found;
  for (const Value& item : *value->if_list()) {
    if (item.if_string()) found.push_back(*item.if_string());
  }
  return found;
}

std::vector<JsonRecord> JsonRecord::records(std::string_view key) const {
  const Value* value = find(key);
  std::vector<JsonRecord> found;
  if (!value || !value->if_list()) return found;
  for (const Value& item : *value->if_list()) {
    if (item.if_object()) found.emplace_back(*item.if_object());
  }
  return found;
}

}  // namespace ambit::service
