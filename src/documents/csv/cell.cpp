#include "documents/csv/cell.h"

#include <algorithm>
#include <array>

#include "documents/node.h"
#include "model/text.h"

namespace ambit::documents::csv {
namespace {

using Words = std::initializer_list<std::string_view>;

// The items of a JSON or YAML list of scalars.
std::optional<std::vector<std::string>> items_in(std::string text, bool yaml) {
  model::Diagnostics diagnostics;
  const std::uint32_t file = diagnostics.add_file({});
  std::optional<std::vector<std::string>> items;
  std::size_t documents = 0;
  const DocumentSink sink = [&](const Node& root) {
    const auto is_item = [](const Node& node) {
      return node.is_scalar() && node.kind != Node::Kind::kNull;
    };
    ++documents;
    if (root.kind != Node::Kind::kList || !std::ranges::all_of(root.children, is_item)) return;
    items.emplace();
    for (const Node& item : root.children) items->push_back(item.text);
  };
  yaml ? parse_yaml(text, file, diagnostics, sink) : parse_json(text, file, diagnostics, sink);
  return diagnostics.failed() || documents != 1 ? std::nullopt : items;
}

bool is_scientific(std::string_view text) {
  const std::size_t sign = text.find('+');
  if (sign == std::string_view::npos || sign < 2 || !is_digits(text.substr(sign + 1))) return false;
  if (text[sign - 1] != 'E' && text[sign - 1] != 'e') return false;
  const std::string_view fraction = text.substr(1, sign - 2);
  return is_digits(text.substr(0, 1)) &&
         (fraction.empty() || (fraction.find_first_of(".,") == 0 && is_digits(fraction.substr(1))));
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr auto kSpaces = std::to_array<std::string_view>(
      {" ", "\t", "\n", "\u00a0", "\u200b", "\u202f", "\u3000", "\ufeff"});
  const auto is_plain = [](char c) { return c > ' ' && c < '\x7f'; };
  for (std::size_t had = 0; !text.empty() && had != text.size();) {
    if (is_plain(text.front()) && is_plain(text.back())) break;
    had = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

bool starts_formula(std::string_view text) {
  return std::ranges::any_of(Words{"=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20"},
                             [&](std::string_view sign) { return text.starts_with(sign); });
}

Cell cell_of(std::string_view field, model::Position at) {
  const std::string_view text = trim(field);
  if (text.starts_with('\'') && starts_formula(text.substr(1))) {
    return {std::string(text.substr(1)), at};
  }
  if (text.starts_with("'\"")) {
    const auto items = items_in(std::string("[").append(text.substr(1)).append("]"), false);
    if (items && items->size() == 1) return {items->front(), at, true};
  }
  if (text.starts_with("=\"") && text.size() > 3 && text.find('"', 2) == text.size() - 1) {
    return {std::string(text.substr(2, text.size() - 3)), at, true};
  }
  return {std::string(text), at};
}

std::optional<std::string_view> damage_in(std::string_view text) {
  if (is_scientific(text) || is_scientific(text.substr(text.find(':') + 1))) {
    return "looks like a long number that a spreadsheet has rounded";
  }
  const Words errors = {"#N/A",   "#REF!",   "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!",
                        "#NULL!", "#SPILL!", "#ERROR!", "#NV",    "#WERT!",  "#BEZUG!"};
  if (text.starts_with('#') &&
      (std::ranges::count(errors, text) > 0 ||
       (text.size() > 3 && text.find_first_not_of('#') == std::string_view::npos))) {
    return "is a spreadsheet's error, not a value";
  }
  if (text.find("\ufffd") != std::string_view::npos) {
    return "has a character that was lost in a wrong encoding";
  }
  return std::nullopt;
}

std::optional<std::vector<std::string>> parse_list(const std::string& text) {
  if (text.starts_with('[')) {
    const std::optional<std::vector<std::string>> json = items_in(text, false);
    return json ? json : items_in(text, true);
  }
  constexpr std::string_view kSeparators = ";,|\n";
  const std::size_t first = text.find_first_of(kSeparators);
  const char separator = first == std::string::npos ? ';' : text[first];
  std::vector<std::string> items;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view part = rest.substr(0, rest.find(separator));
    rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    const std::string_view item = trim(part);
    if (item.find_first_of(kSeparators) != std::string_view::npos) return std::nullopt;
    if (!item.empty()) items.emplace_back(item);
  }
  return items;
}

std::optional<bool> parse_flag(std::string_view text) {
  // With the words that spreadsheets write in other languages.
  const Words yes = {"true",      "t",      "yes",     "y",    "1",    "on",        "x",
                     "\u2713",    "active", "enabled", "wahr", "ja",   "vrai",      "oui",
                     "verdadero", "sí",     "si",      "vero", "waar", "verdadeiro"};
  const Words no = {"false",  "f",    "no",   "n",   "0",     "off",    "inactive", "disabled",
                    "falsch", "nein", "faux", "non", "falso", "onwaar", "nee"};
  const std::string word = model::fold_case(text);
  if (std::ranges::count(yes, word) > 0) return true;
  if (std::ranges::count(no, word) > 0) return false;
  return std::nullopt;
}

}  // namespace ambit::documents::csv
