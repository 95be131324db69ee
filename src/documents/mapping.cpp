#include "documents/mapping.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "model/json_writer.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::documents {
namespace {

using model::quote;

constexpr std::array<std::string_view, 2> kDialects = {"postgres", "sqlite"};

// A misspelt key would leave a column unmapped, which can change what the filter means.
void check_keys(const Properties& object, std::string_view noun,
                std::initializer_list<std::string_view> keys) {
  for (const Property& entry : object.entries()) {
    if (std::ranges::count(keys, entry.name) > 0) continue;
    throw FilterError(
        fmt::format("{} has no key {}; {}", noun, quote(entry.name),
                    model::Suggestion(entry.name).among(keys).help_or_list("remove it")));
  }
}

// Null if it is absent or null.
template <typename Wanted>
const Wanted* member(const Properties& object, std::string_view key,
                     const Wanted* (Value::*as)() const noexcept, std::string_view kind) {
  const Value* value = object.find(key);
  if (!value || value->is_null()) return nullptr;
  if (const Wanted* wanted = (value->*as)()) return wanted;
  throw FilterError(fmt::format("{} in the mapping must be {}", quote(key), kind));
}

bool flag(const Properties& object, std::string_view key) {
  const bool* given = member(object, key, &Value::if_bool, "true or false");
  return given && *given;
}

std::optional<Column> read_column(const Properties& owner, std::string_view key) {
  if (const Value* value = owner.find(key); value && value->if_string())
    return Column(*value->if_string());
  const Properties* object =
      member(owner, key, &Value::if_object, "a column's name, or an object with `column`");
  if (!object) return std::nullopt;
  check_keys(*object, "a column", {"column", "type", "refs"});
  const std::string* name = member(*object, "column", &Value::if_string, "a string");
  const std::string* type = member(*object, "type", &Value::if_string, "a string");
  if (!name) throw FilterError(fmt::format("{} in the mapping needs `column`", quote(key)));
  return Column(*name, type ? *type : "", flag(*object, "refs"));
}

std::map<std::string, Column> read_columns(const Properties& owner, std::string_view key) {
  std::map<std::string, Column> columns;
  const Properties* object = member(owner, key, &Value::if_object, "an object of columns");
  if (!object) return columns;
  for (const Property& entry : object->entries()) {
    if (std::optional<Column> column = read_column(*object, entry.name))
      columns.emplace(entry.name, *column);
  }
  return columns;
}

}  // namespace

Mapping read_mapping(const Properties& object) {
  check_keys(object, "the mapping",
             {"id", "parent", "ancestors", "attrs", "created_by", "mirrored"});
  Mapping mapping;
  mapping.id = read_column(object, "id");
  mapping.parent = read_column(object, "parent");
  mapping.ancestors = read_columns(object, "ancestors");
  mapping.attrs = read_columns(object, "attrs");
  mapping.created_by = read_column(object, "created_by");
  mapping.mirrored = flag(object, "mirrored");
  return mapping;
}

Dialect read_dialect(std::string_view name) {
  const auto* const found = std::ranges::find(kDialects, name);
  if (found != kDialects.end()) return static_cast<Dialect>(found - kDialects.begin());
  throw FilterError(fmt::format("the dialect must be `postgres` or `sqlite`, not {}", quote(name)));
}

std::string filter_json(const Filter& filter, std::optional<Dialect> only,
                        std::size_t first_parameter) {
  model::JsonObject dialects;
  for (const std::string_view name : kDialects) {
    if (only && only != read_dialect(name)) continue;
    Sql sql = to_sql(filter, read_dialect(name), first_parameter);
    dialects.add_json(name, model::JsonObject()
                                .add("text", sql.text)
                                .add("parameters", std::move(sql.parameters))
                                .text());
  }
  return model::JsonObject()
      .add_json("condition", to_json(filter))
      .add_json("sql", dialects.text())
      .text();
}

}  // namespace ambit::documents
