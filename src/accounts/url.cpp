#include "accounts/url.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace ambit::accounts {

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                       std::string_view("-._~").find(c) != std::string_view::npos;
    encoded += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return encoded;
}

std::string form_of(std::initializer_list<std::pair<std::string_view, std::string_view>> fields) {
  std::string form;
  for (const auto& [name, value] : fields)
    form.append(form.empty() ? "" : "&").append(name).append("=").append(percent_encoded(value));
  return form;
}

bool is_safe_url(std::string_view url) {
  using namespace std::string_view_literals;
  if (std::ranges::any_of(url, [](char c) { return c <= ' ' || c > '~' || c == '#'; }))
    return false;
  if (url.starts_with("https://")) return url.size() > "https://"sv.size();
  return std::ranges::any_of(
      std::array{"http://localhost"sv, "http://127.0.0.1"sv, "http://[::1]"sv},
      [&](std::string_view start) {
        if (!url.starts_with(start)) return false;
        const std::string_view port =
            url.substr(start.size(), url.find('/', start.size()) - start.size());
        return port.empty() || (port.starts_with(':') &&
                                port.find_first_not_of("0123456789", 1) == std::string_view::npos &&
                                port.size() > 1);
      });
}

}  // namespace ambit::accounts
