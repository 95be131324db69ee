// What counts as an id or a name, and how users' text appears in messages.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "ambit/request.h"

namespace ambit::model {

// Each gives what is wrong, worded to follow the text ("is empty"), or nothing if it is valid.
std::optional<std::string_view> id_fault(std::string_view id) noexcept;
std::optional<std::string_view> name_fault(std::string_view name) noexcept;

// Whether it could name an entity in some model.
bool is_well_formed(Ref ref) noexcept;

// The offset of the first byte that is not valid UTF-8.
std::optional<std::size_t> find_invalid_utf8(std::string_view text) noexcept;

// Equal for two texts that differ only in case. `text` must be valid UTF-8.
std::string fold_case(std::string_view text);

// Finds a piece of text in others, ignoring case. An empty one is in all, and an invalid one in
// none.
class TextSearch {
 public:
  explicit TextSearch(std::string_view wanted);

  bool is_empty() const noexcept { return valid_ && wanted_.empty(); }
  // `text` must be valid UTF-8.
  bool is_in(std::string_view text) const;

 private:
  bool valid_;
  std::string wanted_;
};

// With control characters, invisible ones and invalid bytes escaped: safe on a terminal or in a
// log.
std::string printable(std::string_view text);

// Printable, shortened, and in backticks.
std::string quote(std::string_view text);

}  // namespace ambit::model
