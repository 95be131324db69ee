#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "model/patterns.h"

namespace ambit::http {

inline constexpr std::size_t kProxiedPathBytes = 8192;

// The path of a request's target: decoded, and without its query or the slash at either end.
// Nothing if a proxy or an application might read it as another path.
std::optional<std::string> plain_path(std::string_view target);

// Whether the target writes a mark in one of its pattern's words as an escape. A router that
// matches before it decodes would take `%40me` for a parameter, not for `@me`.
bool escapes_a_word(std::string_view target, std::span<const model::Level> pattern);

// Whether the target's query has `_method`, by which some frameworks serve another method.
bool overrides_method(std::string_view target);

}  // namespace ambit::http
