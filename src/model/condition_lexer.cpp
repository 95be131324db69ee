#include "model/condition_lexer.h"

#include <fmt/format.h>
#include <utf8proc.h>

#include <array>

#include "model/number.h"
#include "model/text.h"

namespace ambit::model {
namespace {

constexpr std::array<std::string_view, 15> kSymbols = {"==", "!=", "<=", ">=", "&&", "||", "<", ">",
                                                       "!",  "(",  ")",  "[",  "]",  ",",  "."};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_word(char c) {
  return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::string help_for_stray(char c) {
  if (c == '=') return "compare with `==`";
  if (c == '&') return "write `&&`";
  if (c == '|') return "write `||`";
  if (static_cast<unsigned char>(c) >= 0x80) return "put text in straight quotes, as in \"draft\"";
  return "a condition has names, literals, `== != < <= > >= in`, `&& || !` and `has(name)`";
}

class Lexer {
 public:
  explicit Lexer(std::string_view source) : source_(source) {}

  Token next() {
    while (peek() == ' ' || peek() == '\t' || peek() == '\n' || peek() == '\r') ++at_;
    start_ = at_;
    if (at_ == source_.size()) return token(Token::Kind::kEnd);
    if (peek() == '"' || peek() == '\'') return string();
    if (is_digit(peek()) || (peek() == '-' && is_digit(peek(1)))) return number();
    if (is_word(peek())) return word();
    for (const std::string_view symbol : kSymbols) {
      if (!source_.substr(at_).starts_with(symbol)) continue;
      at_ += symbol.size();
      return token(Token::Kind::kSymbol);
    }
    const char stray = source_[at_++];
    while ((static_cast<unsigned char>(peek()) & 0xc0) == 0x80) ++at_;
    fail(fmt::format("unexpected {}", quote(taken())), help_for_stray(stray));
  }

 private:
  char peek(std::size_t ahead = 0) const {
    return at_ + ahead < source_.size() ? source_[at_ + ahead] : '\0';
  }
  std::string_view taken() const { return source_.substr(start_, at_ - start_); }
  Token token(Token::Kind kind, Value literal = {}) const {
    return {kind, start_, taken(), std::move(literal)};
  }
  [[noreturn]] void fail(std::string message, std::string help) const {
    throw SyntaxFailure({start_, std::move(message), std::move(help)});
  }

  Token word() {
    while (is_word(peek())) ++at_;
    return token(Token::Kind::kWord);
  }

  Token number() {
    ++at_;
    while (is_word(peek()) || (peek() == '.' && is_digit(peek(1))) ||
           ((peek() == '-' || peek() == '+') && (source_[at_ - 1] | 0x20) == 'e')) {
      ++at_;
    }
    const std::optional<Value::Number> value = parse_number(taken());
    if (!value) {
      fail(fmt::format("{} is not a number in range", quote(taken())),
           "write a decimal or a 64-bit integer, or put text in quotes");
    }
    return token(Token::Kind::kLiteral, *value);
  }

  Token string() {
    const char closing = source_[at_++];
    std::string text;
    while (at_ < source_.size() && peek() != closing) {
      const char c = source_[at_++];
      if (c == '\\') {
        append_escape(text);
      } else {
        text += c;
      }
    }
    if (at_ == source_.size()) {
      fail("a string is never closed",
           "add the closing quote; in YAML, put a condition that contains ` #` in quotes");
    }
    ++at_;
    return token(Token::Kind::kLiteral, std::move(text));
  }

  void append_escape(std::string& text) {
    constexpr std::string_view kWritten = "\\\"'nrt";
    constexpr std::string_view kMeant = "\\\"'\n\r\t";
    if (const std::size_t i = kWritten.find(peek()); i != std::string_view::npos) {
      text += kMeant[i];
      ++at_;
      return;
    }
    const std::size_t digits = peek() == 'U' ? 8 : 4;
    const bool is_code =
        (peek() == 'u' || peek() == 'U') && at_ + digits < source_.size() && peek(1) != '-';
    const auto code = is_code ? parse_number(source_.substr(at_ + 1, digits), 16) : std::nullopt;
    if (!code || *code > 0x10ffff || !utf8proc_codepoint_valid(static_cast<std::int32_t>(*code))) {
      fail("a string has an unknown escape", R"(use \\, \", \', \n, \r, \t, \uXXXX or \UXXXXXXXX)");
    }
    std::array<utf8proc_uint8_t, 4> bytes{};
    const utf8proc_ssize_t size =
        utf8proc_encode_char(static_cast<std::int32_t>(*code), bytes.data());
    text.append(bytes.begin(), bytes.begin() + size);
    at_ += 1 + digits;
  }

  std::string_view source_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
};

}  // namespace

std::vector<Token> split_into_tokens(std::string_view source) {
  Lexer lexer(source);
  std::vector<Token> tokens;
  do {
    tokens.push_back(lexer.next());
  } while (tokens.back().kind != Token::Kind::kEnd);
  return tokens;
}

}  // namespace ambit::model
