#include "documents/yaml_scalar.h"

#include <algorithm>

#include "model/number.h"

namespace ambit::documents {
namespace {

constexpr std::string_view kDigits = "0123456789";

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, text) != words.end();
}

// Takes up to `most` of `characters` off the front, and returns how many.
std::size_t skip(std::string_view& text, std::string_view characters,
                 std::size_t most = std::string_view::npos) {
  const std::size_t count = std::min({text.find_first_not_of(characters), text.size(), most});
  text.remove_prefix(count);
  return count;
}

bool is_number(std::string_view text) {
  if (text.starts_with("0x") || text.starts_with("0o")) {
    const std::string_view digits = text[1] == 'x' ? "0123456789abcdefABCDEF" : "01234567";
    text.remove_prefix(2);
    return skip(text, digits) > 0 && text.empty();
  }
  if (is_one_of(text, {".nan", ".NaN", ".NAN"})) return true;
  skip(text, "+-", 1);
  if (is_one_of(text, {".inf", ".Inf", ".INF"})) return true;
  std::size_t digits = skip(text, kDigits);
  if (skip(text, ".", 1) > 0) digits += skip(text, kDigits);
  if (digits == 0) return false;
  if (skip(text, "eE", 1) == 0) return text.empty();
  skip(text, "+-", 1);
  return skip(text, kDigits) > 0 && text.empty();
}

}  // namespace

Node::Kind plain_scalar_kind(std::string_view text) {
  if (is_one_of(text, {"", "~", "null", "Null", "NULL"})) return Node::Kind::kNull;
  if (is_one_of(text, {"true", "True", "TRUE", "false", "False", "FALSE"}))
    return Node::Kind::kBool;
  return is_number(text) ? Node::Kind::kNumber : Node::Kind::kString;
}

std::optional<Value::Number> number_in(std::string_view text) {
  if (text.starts_with("0x")) return model::parse_number(text.substr(2), 16);
  if (text.starts_with("0o")) return model::parse_number(text.substr(2), 8);
  skip(text, "+", 1);
  return model::parse_number(text);
}

}  // namespace ambit::documents
