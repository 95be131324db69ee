#include "documents/csv/writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vector>

#include "documents/csv/cell.h"
#include "documents/csv/numbers.h"
#include "documents/csv/refs.h"
#include "model/json_writer.h"
#include "model/record_text.h"
#include "model/text.h"

namespace ambit::documents::csv {
namespace {

using Fields = std::vector<std::string>;
using Out = std::function<void(std::string_view)>;

// A spreadsheet that expects semicolons starts a cell after each, whatever the quotes say.
bool hides_formula(std::string_view text) {
  for (std::size_t at = text.find(';'); at != std::string_view::npos; at = text.find(';', at + 1)) {
    const std::size_t next = text.find_first_not_of(" \"", at + 1);
    if (next != std::string_view::npos && starts_formula(text.substr(next))) return true;
  }
  return false;
}

bool reads_back(std::string_view text) {
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' '; };
  return trim(text) == text && !text.starts_with('\'') && std::ranges::none_of(text, is_control) &&
         !damage_in(text) && !model::find_invalid_utf8(text) && !composed(text);
}

std::string in_quotes(std::string_view text) {
  if (text.find_first_of(",;\"") == std::string_view::npos) return std::string(text);
  std::string field = "\"";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

// An apostrophe, and then the text as a JSON string.
std::string exact_cell(std::string_view text) {
  std::string cell = "'";
  for (const char c : model::json_string(text)) cell += c == ';' ? "\\u003b" : std::string(1, c);
  return in_quotes(cell);
}

std::string join(const Fields& fields) { return fmt::format("{}\r\n", fmt::join(fields, ",")); }

std::string list_cell(const std::vector<std::string_view>& items) {
  const auto is_plain = [](std::string_view item) {
    return !item.empty() && reads_back(item) &&
           item.find_first_of(";,|[") == std::string_view::npos;
  };
  if (!items.empty() && std::ranges::all_of(items, is_plain)) {
    return write_cell(fmt::format("{}", fmt::join(items, "; ")));
  }
  return write_cell(model::json_array(items, model::json_string));
}

std::string field_of(const std::vector<model::Text>& texts) {
  std::vector<std::string_view> items;
  items.reserve(texts.size());
  for (const model::Text& text : texts) items.emplace_back(text.value);
  return items.empty() ? "" : list_cell(items);
}

std::string field_of(const std::optional<model::Text>& text) {
  return text ? write_cell(text->value) : "";
}

std::string field_of(const Value& value) {
  if (const std::string* text = value.if_string())
    return text->empty() ? exact_cell("") : write_cell(*text);
  if (const Value::List* list = value.if_list()) {
    std::vector<std::string_view> items;
    items.reserve(list->size());
    for (const Value& item : *list) items.emplace_back(*item.if_string());
    return list_cell(items);
  }
  if (value.is_null()) return "";
  std::string text = model::json_value(value);
  // So that `1.234` cannot be taken for thousands.
  if (text.find('.') != std::string::npos && parse_decimal(text, ',')) {
    text.insert(std::min(text.find('e'), text.size()), "0");
  }
  return text.starts_with('-') ? '\'' + text : text;
}

template <typename Record>
std::vector<const Record*> in_order(const std::deque<Record>& records) {
  std::vector<std::pair<std::string, const Record*>> keyed;
  keyed.reserve(records.size());
  for (const Record& record : records) keyed.emplace_back(model::key_of(record), &record);
  std::ranges::sort(keyed);
  std::vector<const Record*> sorted;
  sorted.reserve(keyed.size());
  for (const auto& [key, record] : keyed) sorted.push_back(record);
  return sorted;
}

void write_entities(const model::Facts& facts, const Out& out) {
  Fields header = {"id", "parent", "name", "groups", "created_by", "active", "auto", "ruled"};
  std::map<std::string_view, std::size_t> columns;
  for (const model::EntityRecord& entity : facts.entities) {
    for (const model::AttrValue& attribute : entity.attrs) columns[attribute.name.value];
  }
  for (auto& [name, column] : columns) {
    column = header.size();
    header.push_back(fmt::format("attrs.{}", name));
  }
  out(write_row(header));
  for (const model::EntityRecord* entity : in_order(facts.entities)) {
    const bool under_root = !entity->parent && entity->id.value != model::kRootRef;
    Fields fields = {write_cell(entity->id.value),
                     under_root ? std::string(model::kRootRef) : field_of(entity->parent),
                     write_cell(entity->name),
                     field_of(entity->groups),
                     field_of(entity->created_by),
                     entity->active ? "true" : "false",
                     entity->automatic ? "true" : "false",
                     field_of(entity->ruled)};
    fields.resize(header.size());
    for (const model::AttrValue& attribute : entity->attrs) {
      fields[columns[attribute.name.value]] = field_of(attribute.value);
    }
    out(join(fields));
  }
}

void write_grants(const model::Facts& facts, const Out& out) {
  out(join({"to", "holding", "role", "at", "with", "without", "until"}));
  for (const model::GrantRecord* grant : in_order(facts.grants)) {
    out(join({write_cell(grant->to.value), field_of(grant->holding), write_cell(grant->role.value),
              write_cell(grant->at.value), field_of(grant->with), field_of(grant->without),
              grant->until ? format_time(*grant->until) : "never"}));
  }
}

void write_memberships(const model::Facts& facts, const Out& out) {
  std::vector<std::pair<std::string_view, std::string_view>> pairs;
  for (const model::EntityRecord& entity : facts.entities) {
    for (const model::Text& group : entity.groups) pairs.emplace_back(group.value, entity.id.value);
  }
  std::ranges::sort(pairs);
  out(join({"group", "member"}));
  for (const auto& [group, member] : pairs) out(join({write_cell(group), write_cell(member)}));
}

}  // namespace

std::string write_cell(std::string_view text) {
  if (!reads_back(text) || hides_formula(text)) return exact_cell(text);
  return starts_formula(text) ? in_quotes(std::string("'").append(text)) : in_quotes(text);
}

std::string write_row(std::span<const std::string> texts) {
  Fields fields;
  fields.reserve(texts.size());
  for (const std::string& text : texts) fields.push_back(write_cell(text));
  return join(fields);
}

std::optional<Table> table_named(std::string_view name) {
  if (name == "entities") return Table::kEntities;
  if (name == "grants") return Table::kGrants;
  if (name == "memberships") return Table::kMemberships;
  return std::nullopt;
}

void write_table(const model::Facts& facts, Table table, const Out& out) {
  out(kByteOrderMark);
  if (table == Table::kEntities) write_entities(facts, out);
  if (table == Table::kGrants) write_grants(facts, out);
  if (table == Table::kMemberships) write_memberships(facts, out);
}

}  // namespace ambit::documents::csv
