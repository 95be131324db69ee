#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "model/diagnostics.h"

namespace ambit::documents {

// Turns offsets in UTF-8 text into lines and columns. It is quick when they come in order.
class Locator {
 public:
  Locator(std::string_view text, model::Position start) : text_(text), start_(start), at_(start) {}

  model::Position at(std::size_t offset) {
    if (offset < offset_) *this = Locator(text_, start_);
    for (offset = std::min(offset, text_.size()); offset_ < offset; ++offset_) {
      if (text_[offset_] == '\n') {
        ++at_.line;
        at_.column = 1;
      } else if ((static_cast<unsigned char>(text_[offset_]) & 0xc0U) != 0x80U) {
        ++at_.column;
      }
    }
    return at_;
  }

 private:
  std::string_view text_;
  model::Position start_;
  model::Position at_;
  std::size_t offset_ = 0;
};

}  // namespace ambit::documents
