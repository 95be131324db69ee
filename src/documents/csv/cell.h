// What the text of one cell stands for, apart from its column.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/diagnostics.h"

namespace ambit::documents::csv {

struct Cell {
  bool blank() const { return text.empty() && !exact; }

  std::string text{};
  model::Position at{};
  // It was written in a form that no spreadsheet alters.
  bool exact = false;
};

// Without the spaces, visible or not, at either end.
std::string_view trim(std::string_view text);
bool is_digits(std::string_view text);
bool starts_formula(std::string_view text);

// From a field without its quotes. It trims it, and undoes the writer's guards and Excel's `="…"`.
Cell cell_of(std::string_view field, model::Position at);

// What a spreadsheet seems to have done to the text, worded to follow it. Nothing if it is sound.
std::optional<std::string_view> damage_in(std::string_view text);

// A list in brackets, or items between one kind of separator. Nothing if it is neither.
std::optional<std::vector<std::string>> parse_list(const std::string& text);
std::optional<bool> parse_flag(std::string_view text);

}  // namespace ambit::documents::csv
