#include "http/json_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "ambit/limits.h"
#include "http/limits.h"
#include "http/message.h"
#include "model/text.h"

namespace ambit::http {
namespace {

using Kind = simdjson::dom::element_type;

std::string name_of(Field field) {
  return fmt::format("`{}{}{}`", field.owner, field.owner.empty() ? "" : ".", field.key);
}

std::string_view kind_of(Json value) {
  if (value.is_object()) return "an object";
  if (value.is_array()) return "an array";
  if (value.is_string()) return "a string";
  if (value.is_bool()) return "a boolean";
  return value.is_null() ? "null" : "a number";
}

template <typename Wanted>
Wanted as(Json value, Field field, std::string_view wanted_kind) {
  Wanted result{};
  if (value.get(result) == simdjson::SUCCESS) return result;
  throw Refusal(Status::kBadRequest, "invalid_field",
                fmt::format("{} must be {}, not {}.", name_of(field), wanted_kind, kind_of(value)));
}

[[noreturn]] void refuse_nesting() {
  throw Refusal(Status::kBadRequest, "nesting_too_deep",
                fmt::format("The body nests more than {} levels deep.", limits::kNesting));
}

std::string_view syntax_fault(simdjson::error_code error) {
  switch (error) {
    case simdjson::EMPTY:
      return "is empty; it must be a JSON object";
    case simdjson::UTF8_ERROR:
      return "is not valid UTF-8";
    case simdjson::NUMBER_ERROR:
      return "has a number that is malformed or does not fit in 64 bits";
    case simdjson::STRING_ERROR:
      return "has a string with an invalid escape or half a surrogate pair";
    case simdjson::UNESCAPED_CHARS:
      return "has a string with an unescaped control character";
    case simdjson::UNCLOSED_STRING:
      return "has a string that is not closed";
    default:
      return "is not valid JSON";
  }
}

// `keys` is scratch space.
void refuse_duplicate_keys(JsonObject object, std::vector<std::string_view>& keys) {
  keys.clear();
  for (const auto member : object) keys.push_back(member.key);
  // Any order brings equal keys together, and this one seldom has to read them.
  std::ranges::sort(keys, [](std::string_view a, std::string_view b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  const auto repeat = std::ranges::adjacent_find(keys);
  if (repeat == keys.end()) return;
  throw Refusal(Status::kBadRequest, "duplicate_key",
                fmt::format("An object in the body has the key {} twice.", model::quote(*repeat)));
}

void check_structure(Json value, std::size_t depth, std::vector<std::string_view>& keys) {
  const Kind kind = value.type();
  if (kind != Kind::OBJECT && kind != Kind::ARRAY) return;
  if (depth > limits::kNesting) refuse_nesting();
  if (kind == Kind::ARRAY) {
    for (const Json item : JsonArray(value)) check_structure(item, depth + 1, keys);
    return;
  }
  const JsonObject object(value);
  refuse_duplicate_keys(object, keys);
  for (const auto member : object) check_structure(member.value, depth + 1, keys);
}

// Copies one object into Values, counting as it goes.
class PropertyCopier {
 public:
  explicit PropertyCopier(Field field) : field_(field) {}

  Properties copy_object(JsonObject object) {
    std::vector<Property> entries;
    for (const auto member : object) {
      text_bytes_ += member.key.size();
      entries.push_back({std::string(member.key), copy(member.value)});
    }
    return Properties(std::move(entries));
  }

  std::size_t weight() const { return values_ * kValueWeight + text_bytes_; }

 private:
  Value copy(Json value) {
    if (++values_ > kPropertyValues) {
      throw Refusal(Status::kContentTooLarge, "too_many_values",
                    fmt::format("{} holds more than {} values.", name_of(field_), kPropertyValues));
    }
    switch (value.type()) {
      case Kind::OBJECT:
        return copy_object(JsonObject(value));
      case Kind::ARRAY: {
        Value::List list;
        for (const Json item : JsonArray(value)) list.push_back(copy(item));
        return list;
      }
      case Kind::STRING:
        text_bytes_ += value.get_string_length().value();
        return value.get_string().value();
      case Kind::INT64:
        return value.get_int64().value();
      case Kind::UINT64:
        return value.get_uint64().value();
      case Kind::DOUBLE:
        return value.get_double().value();
      case Kind::BOOL:
        return value.get_bool().value();
      default:
        return {};
    }
  }

  Field field_;
  std::size_t values_ = 0;
  std::size_t text_bytes_ = 0;
};

}  // namespace

JsonObject read_json_body(std::string_view body) {
  static thread_local simdjson::dom::parser parser;
  static thread_local std::vector<std::string_view> keys;

  Json root;
  const simdjson::error_code error =
      body.empty() ? simdjson::EMPTY : parser.parse(body.data(), body.size()).get(root);
  if (error == simdjson::MEMALLOC) throw std::bad_alloc();
  if (error == simdjson::DEPTH_ERROR) refuse_nesting();
  if (error != simdjson::SUCCESS) {
    throw Refusal(Status::kBadRequest, "invalid_json",
                  fmt::format("The body {}.", syntax_fault(error)));
  }
  check_structure(root, 1, keys);
  if (!root.is_object()) {
    throw Refusal(Status::kBadRequest, "invalid_json",
                  fmt::format("The body must be a JSON object, not {}.", kind_of(root)));
  }
  return JsonObject(root);
}

std::optional<JsonObject> find_json_body(std::string_view body) try {
  return body.empty() ? std::nullopt : std::optional(read_json_body(body));
} catch (const Refusal&) {
  return std::nullopt;
}

std::size_t count_values(Json value) noexcept {
  std::size_t count = 1;
  if (JsonArray items; value.get(items) == simdjson::SUCCESS) {
    for (const Json item : items) count += count_values(item);
  } else if (JsonObject members; value.get(members) == simdjson::SUCCESS) {
    for (const auto member : members) count += count_values(member.value);
  }
  return count;
}

std::optional<Json> find_member(JsonObject object, std::string_view key) noexcept {
  Json value;
  if (object.at_key(key).get(value) != simdjson::SUCCESS || value.is_null()) return std::nullopt;
  return value;
}

Json require_member(JsonObject object, Field field) {
  Json value;
  if (object.at_key(field.key).get(value) == simdjson::SUCCESS) return value;
  throw Refusal(Status::kBadRequest, "missing_field", name_of(field) + " is required.");
}

JsonObject as_object(Json value, Field field) { return as<JsonObject>(value, field, "an object"); }

JsonArray as_array(Json value, Field field) { return as<JsonArray>(value, field, "an array"); }

bool as_bool(Json value, Field field) { return as<bool>(value, field, "a boolean"); }

std::size_t as_count(Json value, Field field) {
  std::uint64_t count = 0;
  if (value.get(count) == simdjson::SUCCESS) return count;
  throw Refusal(Status::kBadRequest, "invalid_field",
                name_of(field) + " must be a whole number, 0 or more.");
}

std::string_view as_string(Json value, Field field, std::size_t most_bytes) {
  const auto text = as<std::string_view>(value, field, "a string");
  if (text.size() <= most_bytes) return text;
  throw Refusal(Status::kBadRequest, "invalid_field",
                fmt::format("{} is longer than {} bytes.", name_of(field), most_bytes));
}

std::string_view as_text(Json value, Field field, std::size_t most_bytes) {
  const std::string_view text = as_string(value, field, most_bytes);
  if (!text.empty()) return text;
  throw Refusal(Status::kBadRequest, "invalid_field", name_of(field) + " is empty.");
}

WeighedProperties as_properties(Json value, Field field) {
  PropertyCopier copier(field);
  Properties properties = copier.copy_object(as_object(value, field));
  return {std::move(properties), copier.weight()};
}

}  // namespace ambit::http
