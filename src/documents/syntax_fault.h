#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

#include "model/diagnostics.h"

namespace ambit::documents {

// Ends the parse of one document. It never leaves the parser that threw it.
class SyntaxFault : public std::runtime_error {
 public:
  // `help` must be a literal.
  SyntaxFault(model::Position at, const std::string& message, const char* help)
      : std::runtime_error(message), at_(at), help_(help) {}

  // Also sets `text` aside, so that what it defines is not reported as missing.
  void report(std::string_view text, model::Diagnostics& diagnostics) const {
    diagnostics.error(at_, what(), help_);
    diagnostics.set_aside(text);
  }

 private:
  model::Position at_;
  const char* help_;
};

// Throws if the `count`th value of a document, inside `depth` lists and maps, is past a limit.
void check_size(model::Position at, std::size_t depth, std::size_t count);

}  // namespace ambit::documents
