#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <string_view>
#include <vector>

#include "model/condition.h"

namespace ambit::model {

struct Token {
  enum class Kind : std::uint8_t { kWord, kLiteral, kSymbol, kEnd };

  Kind kind = Kind::kEnd;
  std::size_t offset = 0;
  // As written; it views the source.
  std::string_view text{};
  Value literal{};
};

// Carries a SyntaxError out of the lexer and the parser. It never leaves parse_condition.
class SyntaxFailure : public std::exception {
 public:
  explicit SyntaxFailure(SyntaxError error)
      : error_(std::make_shared<const SyntaxError>(std::move(error))) {}
  const SyntaxError& error() const noexcept { return *error_; }

 private:
  std::shared_ptr<const SyntaxError> error_;
};

// The last token is kEnd. Throws SyntaxFailure.
std::vector<Token> split_into_tokens(std::string_view source);

}  // namespace ambit::model
