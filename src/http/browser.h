// Cookies, and the checks that keep other sites from using them. `public_url` is the server's.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string_view>

#include "http/message.h"

namespace ambit::http {

enum class Cookie : std::uint8_t { kSession, kSignOn };

// Nothing too if it comes twice, since a neighbouring host may then have planted one.
std::optional<std::string_view> find_cookie(const Request& request, Cookie cookie,
                                            std::string_view public_url);
// With no `life`, the browser drops it.
Response::Header set_cookie(Cookie cookie, std::string_view value, std::chrono::seconds life,
                            std::string_view public_url);

// Whether the browser says that one of the server's own pages sent it.
bool is_same_origin(const Request& request, std::string_view public_url);
// Each throws Refusal: unless it does,
void require_same_origin(const Request& request, std::string_view public_url);
// and unless it also has the header `Ambit-CSRF`, which no form can send.
void require_own_script(const Request& request, std::string_view public_url);

}  // namespace ambit::http
