#include "http/target.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "http/route.h"
#include "model/json_writer.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::http {
namespace {

using model::quote;

[[noreturn]] void refuse(const std::string& sentence) {
  throw Refusal(Status::kBadRequest, "invalid_parameter", sentence);
}

[[noreturn]] void refuse_value(std::string_view name, std::string_view expected,
                               std::string_view value) {
  refuse(fmt::format("The parameter `{}` must be {}, not {}.", name, expected, quote(value)));
}

// `plus` is what a `+` stands for: itself in a path, and a space in a query.
std::string decoded(std::string_view text, char plus) {
  std::string bytes;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '%') {
      bytes += text[i] == '+' ? plus : text[i];
      continue;
    }
    const std::optional<unsigned char> byte = escaped_byte(text.substr(i));
    if (!byte)
      refuse(fmt::format("{} has a `%` without two hex digits; write `%` as `%25`.", quote(text)));
    bytes += static_cast<char>(*byte);
    i += 2;
  }
  if (model::find_invalid_utf8(bytes))
    refuse(fmt::format("{} is not valid UTF-8 once it is decoded.", quote(text)));
  return bytes;
}

}  // namespace

std::string_view take_until(char separator, std::string_view& rest) noexcept {
  const std::string_view taken = rest.substr(0, rest.find(separator));
  rest.remove_prefix(std::min(rest.size(), taken.size() + 1));
  return taken;
}

std::optional<unsigned char> escaped_byte(std::string_view text) noexcept {
  unsigned char byte = 0;
  if (text.size() < 3 || text[0] != '%' ||
      std::from_chars(text.data() + 1, text.data() + 3, byte, 16).ptr != text.data() + 3)
    return std::nullopt;
  return byte;
}

bool path_matches(std::string_view pattern, std::string_view path) noexcept {
  if (pattern == path) return true;
  if (pattern.find('{') == std::string_view::npos || path.ends_with('/')) return false;
  while (!pattern.empty() && !path.empty()) {
    const std::string_view wanted = take_until('/', pattern);
    const std::string_view segment = take_until('/', path);
    if (wanted.starts_with('{') ? segment.empty() : segment != wanted) return false;
  }
  return pattern.empty() && path.empty();
}

std::string Call::parameter(std::string_view name) const {
  const std::string wanted = fmt::format("{{{}}}", name);
  std::string_view path = request.path;
  for (std::string_view pattern = route.path; !pattern.empty();) {
    const std::string_view segment = take_until('/', path);
    if (take_until('/', pattern) == wanted) return decoded(segment, '+');
  }
  throw std::logic_error(fmt::format("the route {} has no {}", route.path, wanted));
}

std::vector<std::string> words_of(const Request& request) {
  std::vector<std::string> words;
  const auto add = [&](std::string_view word, char plus) {
    try {
      words.push_back(decoded(word, plus));
    } catch (const Refusal&) {
      return;
    }
  };
  for (std::string_view path = request.path; !path.empty();) add(take_until('/', path), '+');
  for (std::string_view query = request.query; !query.empty();) {
    std::string_view pair = take_until('&', query);
    take_until('=', pair);
    add(pair, ' ');
  }
  return words;
}

Query::Query(std::string_view query) {
  while (!query.empty()) {
    std::string_view pair = take_until('&', query);
    if (pair.empty()) continue;
    const std::string name = decoded(take_until('=', pair), ' ');
    if (!values_.emplace(name, decoded(pair, ' ')).second)
      refuse(fmt::format("The parameter {} is given twice.", quote(name)));
  }
}

Query::Query(std::string_view query, std::initializer_list<std::string_view> names) : Query(query) {
  for (const auto& [name, value] : values_) {
    if (std::ranges::count(names, name) != 0) continue;
    refuse(fmt::format("This route has no parameter {}; {}", quote(name),
                       model::Suggestion(name).among(names).help_or_list("remove it")));
  }
}

std::optional<std::string_view> Query::find(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) return std::nullopt;
  return found->second;
}

std::string_view Query::require(std::string_view name) const {
  const std::string_view value = find(name).value_or("");
  if (value.empty()) refuse(fmt::format("The parameter `{}` is required.", name));
  return value;
}

std::optional<bool> Query::flag(std::string_view name) const {
  const std::optional<std::size_t> index = choice(name, {"true", "false"});
  if (!index) return std::nullopt;
  return *index == 0;
}

std::optional<std::size_t> Query::count(std::string_view name) const {
  const std::optional<std::string_view> value = find(name);
  if (!value) return std::nullopt;
  std::size_t number = 0;
  const char* const first = std::to_address(value->begin());
  const auto [end, error] = std::from_chars(first, first + value->size(), number);
  if (error != std::errc() || end != first + value->size())
    refuse_value(name, "a whole number, 0 or more", *value);
  return number;
}

std::optional<Time> Query::time(std::string_view name) const {
  const std::optional<std::string_view> value = find(name);
  if (!value) return std::nullopt;
  const std::optional<Time> moment = parse_time(*value);
  if (!moment)
    refuse_value(name, "an RFC 3339 time such as `2030-01-31T12:00:00Z`, with `+` as `%2B`",
                 *value);
  return moment;
}

std::optional<std::size_t> Query::choice(std::string_view name,
                                         std::initializer_list<std::string_view> words) const {
  const std::optional<std::string_view> value = find(name);
  if (!value) return std::nullopt;
  const auto* const found = std::ranges::find(words, *value);
  if (found == words.end())
    refuse_value(name, fmt::format("`{}`", fmt::join(words, "` or `")), *value);
  return found - words.begin();
}

std::size_t Query::limit(PageSizes sizes) const {
  const std::size_t asked = count("limit").value_or(sizes.usual);
  if (asked == 0) refuse_value("limit", "1 or more", "0");
  return std::min(asked, sizes.most);
}

std::string Query::identity() const {
  model::JsonObject object;
  for (const auto& [name, value] : values_) {
    if (name != "cursor" && name != "limit") object.add(name, value);
  }
  return object.text();
}

}  // namespace ambit::http
