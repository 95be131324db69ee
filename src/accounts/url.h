#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

namespace ambit::accounts {

// All but letters, digits and `-._~`.
std::string percent_encoded(std::string_view text);
// As in `a=1&b=2`.
std::string form_of(std::initializer_list<std::pair<std::string_view, std::string_view>> fields);

// HTTPS, or else HTTP on this machine.
bool is_safe_url(std::string_view url);

// Where a person takes a link's token. `public_url` has no slash at its end.
inline std::string link_url(std::string_view public_url, std::string_view token) {
  return std::string(public_url).append("/activate?token=").append(token);
}

}  // namespace ambit::accounts
