#include "documents/fields.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "ambit/limits.h"
#include "documents/yaml_scalar.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::documents {
namespace {

using Kind = Node::Kind;
using model::quote;

constexpr std::string_view kMergeHelp =
    "YAML 1.2 has no `<<`: write the keys out, or use the alias as the whole value";

std::string describe(const Node& node) {
  if (node.kind == Kind::kNull) return "empty";
  if (node.is_scalar()) return (node.kind == Kind::kString ? "the text " : "") + quote(node.text);
  return node.kind == Kind::kList ? "a list" : "a map";
}

void report_repeated(const Node& key, model::Position first, model::Diagnostics& diagnostics) {
  diagnostics.error(key.at, fmt::format("the key {} is a duplicate", quote(key.text)),
                    fmt::format("it also stands at {}; merge the two", diagnostics.where(first)));
}

}  // namespace

void Field::refuse(std::string_view expected, std::string help) const {
  diagnostics_->error(
      at(), fmt::format("{} must be {}, but is {}", quote(key_), expected, describe(*node_)),
      std::move(help));
  set_aside();
}

void Field::set_aside() const {
  if (node_->is_scalar()) diagnostics_->set_aside(node_->text);
  for (const Node& child : node_->children) Field(&child, key_, *diagnostics_).set_aside();
}

std::optional<model::Text> Field::text() const {
  if (!node_) return std::nullopt;
  if (is(Kind::kNull)) {
    refuse("text", "fill it in, or remove the key");
  } else if (!node_->is_scalar()) {
    refuse("text", is(Kind::kMap) ? "a ref has no space after its colon; put other text in quotes"
                                  : "give one value, without brackets");
  } else if (node_->text.size() > limits::kTextBytes) {
    diagnostics_->error(
        at(), fmt::format("{} is longer than {} bytes, the limit", quote(key_), limits::kTextBytes),
        "shorten it");
  } else {
    return model::Text{node_->text, at()};
  }
  return std::nullopt;
}

bool Field::flag(bool otherwise) const {
  if (is(Kind::kBool)) return node_->text.front() == 't' || node_->text.front() == 'T';
  if (node_) refuse("`true` or `false`", "write one of the two, without quotes");
  return otherwise;
}

std::optional<std::uint32_t> Field::count() const {
  if (!node_) return std::nullopt;
  const auto number = is(Kind::kNumber) ? number_in(node_->text) : std::nullopt;
  if (number && *number >= 0 && *number <= UINT32_MAX && *number == std::floor(*number)) {
    return static_cast<std::uint32_t>(*number);
  }
  refuse("a whole number from 0 to 4294967295", "write one, without quotes");
  return std::nullopt;
}

std::optional<Time> Field::time() const {
  if (!node_) return std::nullopt;
  const std::optional<Time> time = parse_time(node_->text);
  if (!time) {
    refuse("an RFC 3339 time",
           "give the date, the time and the offset, as in `2030-01-31T12:00:00Z`");
  }
  return time;
}

std::optional<std::size_t> Field::choice(std::initializer_list<std::string_view> words) const {
  if (!node_) return std::nullopt;
  const auto* const found = std::ranges::find(words, node_->text);
  if (found != words.end()) return found - words.begin();
  refuse(fmt::format("`{}`", fmt::join(words, "` or `")),
         model::Suggestion(node_->text).among(words).help_or("write one of these"));
  return std::nullopt;
}

Value Field::value() const {
  if (is(Kind::kBool)) return flag();
  if (is(Kind::kString)) return text().value_or(model::Text()).value;
  if (is(Kind::kMap)) return properties();
  if (is(Kind::kList)) {
    Value::List list;
    for (const Field& item : items()) list.push_back(item.value());
    return list;
  }
  if (!is(Kind::kNumber)) return {};
  if (const std::optional<Value::Number> number = number_in(node_->text)) return *number;
  refuse("a finite number, and if whole then of at most 64 bits",
         "put it in quotes to keep it as text");
  return {};
}

Properties Field::properties() const {
  std::vector<Property> properties;
  for (auto& [name, field] : entries())
    properties.push_back({std::move(name.value), field.value()});
  return Properties(std::move(properties));
}

std::vector<Field> Field::items() const {
  std::vector<Field> items;
  if (is(Kind::kList)) {
    items.reserve(node_->children.size());
    for (const Node& child : node_->children) items.emplace_back(&child, key_, *diagnostics_);
  } else if (is(Kind::kNull)) {
    refuse("a list", "write `[]`, or remove the key");
  } else if (node_) {
    refuse("a list", node_->is_scalar() ? fmt::format("write {}", quote("[" + node_->text + "]"))
                                        : "start each item with `- `, or put the items in `[ ]`");
    // Read as the list that was meant, so that its absence is not reported too.
    items.push_back(*this);
  }
  return items;
}

std::vector<model::Text> Field::texts() const {
  std::vector<model::Text> texts;
  for (const Field& item : items()) {
    if (std::optional<model::Text> text = item.text()) texts.push_back(std::move(*text));
  }
  return texts;
}

model::Selection Field::selection() const {
  // After an error, `all` keeps the rest of the record from being reported too.
  if (!node_) return {.all = true};
  if (is(Kind::kString) && (node_->text == "all" || node_->text == "*")) {
    if (node_->text == "*") refuse("a list or `all`", "write `all`");
    return {.all = true, .at = at()};
  }
  model::Selection selection{!is(Kind::kList), texts(), at()};
  const auto is_all = [](const model::Text& text) {
    return text.value == "all" || text.value == "*";
  };
  if (const auto all = std::ranges::find_if(selection.listed, is_all);
      all != selection.listed.end()) {
    diagnostics_->error(all->at, fmt::format("{} cannot stand in a list", quote(all->value)),
                        fmt::format("write `{}: all`, without brackets", key_));
    return {.all = true, .at = at()};
  }
  return selection;
}

std::vector<std::pair<model::Text, Field>> Field::entries() const {
  std::vector<std::pair<model::Text, Field>> entries;
  if (!is(Kind::kMap)) {
    if (node_) refuse("a map", "write `name: value` for each entry, with no `- ` before it");
    return entries;
  }
  std::map<std::string_view, model::Position> seen;
  for (std::size_t i = 0; i < node_->children.size(); i += 2) {
    const Node& key = node_->children[i];
    const Field value(&node_->children[i + 1], key.text, *diagnostics_);
    std::optional<model::Text> name = Field(&key, key_, *diagnostics_).text();
    if (!name) continue;
    if (key.text == "<<") {
      diagnostics_->error(key.at, "the key `<<` is not supported", std::string(kMergeHelp));
      value.set_aside();
    } else if (const auto [first, fresh] = seen.try_emplace(key.text, key.at); !fresh) {
      report_repeated(key, first->second, *diagnostics_);
    } else {
      entries.emplace_back(std::move(*name), value);
    }
  }
  return entries;
}

Fields::Fields(const Field& map, std::string_view noun, std::span<const std::string_view> keys)
    : map_(map), noun_(noun), keys_(keys) {
  if (!map) return;
  const Node& node = map.node();
  if (node.kind != Kind::kMap) {
    map.diagnostics().error(
        node.at, fmt::format("{} must be a map, but is {}", noun, describe(node)),
        fmt::format("write `key: value` pairs; the keys are {}", fmt::join(keys, ", ")));
    map.set_aside();
    return;
  }
  for (std::size_t i = 0; i < node.children.size(); i += 2) {
    const std::size_t index = index_of(node.children[i].text);
    if (index == keys.size()) continue;
    if (values_.at(index)) {
      report_repeated(node.children[i], (values_[index] - 1)->at, map.diagnostics());
      Field(&node.children[i + 1], {}, map.diagnostics()).set_aside();
    } else {
      values_[index] = &node.children[i + 1];
    }
  }
  for (std::size_t i = 0; i < node.children.size(); i += 2) {
    if (index_of(node.children[i].text) == keys.size())
      take_unknown(node.children[i], node.children[i + 1]);
  }
}

std::size_t Fields::index_of(std::string_view key) const {
  return static_cast<std::size_t>(std::ranges::find(keys_, key) - keys_.begin());
}

// A misspelt key is read as the one that was meant, so that its absence is not reported too.
void Fields::take_unknown(const Node& key, const Node& value) {
  model::Suggestion suggestion(key.text);
  suggestion.among(keys_);
  std::string help = suggestion.help_or_list("remove it");
  if (key.text == "<<") help = kMergeHelp;
  if (value.kind == Kind::kNull && !suggestion.nearest()) {
    help = key.text.find(':') == std::string::npos
               ? "if it belongs to the value before it, put that whole value in quotes"
               : "put a space after the colon";
  }
  map_.diagnostics().error(key.at, fmt::format("{} has no key {}", noun_, quote(key.text)),
                           std::move(help));
  if (suggestion.nearest() && !values_.at(index_of(*suggestion.nearest()))) {
    values_.at(index_of(*suggestion.nearest())) = &value;
    return;
  }
  for (const Node* part : {&key, &value}) Field(part, {}, map_.diagnostics()).set_aside();
}

Field Fields::operator[](std::string_view key) const {
  return {values_.at(index_of(key)), key, map_.diagnostics()};
}

Field Fields::required(std::string_view key) const {
  const Field field = (*this)[key];
  if (!field && map_.is(Kind::kMap)) {
    map_.diagnostics().error(map_.at(), fmt::format("{} needs `{}`", noun_, key),
                             fmt::format("add `{}: ...`", key));
  }
  return field;
}

}  // namespace ambit::documents
