#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ambit::http {

inline constexpr std::size_t kProxiedPathBytes = 8192;

// The path of a request's target: decoded, and without its query or the slash at either end.
// Nothing if a proxy or an application might read it as another path.
std::optional<std::string> plain_path(std::string_view target);

}  // namespace ambit::http
