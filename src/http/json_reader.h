// Reading a request's JSON body. Each function throws a Refusal that names what is wrong.
#pragma once

#include <simdjson.h>

#include <cstddef>
#include <optional>
#include <string_view>

#include "ambit/value.h"

namespace ambit::http {

using Json = simdjson::dom::element;
using JsonArray = simdjson::dom::array;
using JsonObject = simdjson::dom::object;

// Refuses invalid UTF-8, duplicate keys and deep nesting, wherever they are. The result, and all
// text taken from it, is valid until this thread's next call: each thread reuses one parser.
JsonObject read_json_body(std::string_view body);

// The same, but nothing in place of a Refusal.
std::optional<JsonObject> find_json_body(std::string_view body);

// The value itself, and all that it holds.
std::size_t count_values(Json value) noexcept;

// Where a value is, for messages: `subject.id` is {"subject", "id"}, and `context` {"", "context"}.
struct Field {
  std::string_view owner;
  std::string_view key;
};

// Nothing if it is absent or null.
std::optional<Json> find_member(JsonObject object, std::string_view key) noexcept;
Json require_member(JsonObject object, Field field);

JsonObject as_object(Json value, Field field);
JsonArray as_array(Json value, Field field);
bool as_bool(Json value, Field field);
// A whole number that is not negative.
std::size_t as_count(Json value, Field field);
// It may be empty.
std::string_view as_string(Json value, Field field, std::size_t most_bytes);
// Neither empty nor longer than `most_bytes`.
std::string_view as_text(Json value, Field field, std::size_t most_bytes);

struct WeighedProperties {
  Properties properties;
  // As kBatchWeight counts it.
  std::size_t weight = 0;
};

// An object of at most kPropertyValues values.
WeighedProperties as_properties(Json value, Field field);

}  // namespace ambit::http
