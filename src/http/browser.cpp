#include "http/browser.h"

#include <fmt/format.h>

#include <algorithm>

namespace ambit::http {
namespace {

bool is_secure(std::string_view public_url) {
  return same_ignoring_case(public_url.substr(0, 6), "https:");
}

std::string_view name_of(Cookie cookie, std::string_view public_url) {
  const std::string_view name =
      cookie == Cookie::kSession ? "__Host-ambit_session" : "__Host-ambit_sign_on";
  return is_secure(public_url) ? name : name.substr(name.find('-') + 1);
}

// As a browser writes it.
std::string_view origin_of(std::string_view public_url) {
  std::string_view origin = public_url.substr(0, public_url.find('/', public_url.find("//") + 2));
  const std::string_view usual_port = is_secure(public_url) ? ":443" : ":80";
  if (origin.ends_with(usual_port)) origin.remove_suffix(usual_port.size());
  return origin;
}

[[noreturn]] void refuse(const std::string& sentence) {
  throw Refusal(Status::kForbidden, "cross_site", sentence);
}

}  // namespace

std::optional<std::string_view> find_cookie(const Request& request, Cookie cookie,
                                            std::string_view public_url) {
  const std::string_view name = name_of(cookie, public_url);
  std::optional<std::string_view> found;
  for (const Request::Header& header : request.headers) {
    if (!same_ignoring_case(header.name, "Cookie")) continue;
    for (std::string_view rest = header.value; !rest.empty();) {
      const std::string_view whole = rest.substr(0, rest.find(';'));
      rest.remove_prefix(std::min(rest.size(), whole.size() + 1));
      const std::string_view pair = trimmed(whole);
      if (!pair.starts_with(name) || !pair.substr(name.size()).starts_with('=')) continue;
      if (found) return std::nullopt;
      found = pair.substr(name.size() + 1);
    }
  }
  return found;
}

// Lax, so that a provider's redirect and a shared link both arrive with it. No GET changes a fact.
Response::Header set_cookie(Cookie cookie, std::string_view value, std::chrono::seconds life,
                            std::string_view public_url) {
  return {"Set-Cookie", fmt::format("{}={}; Path=/; Max-Age={}; HttpOnly; SameSite=Lax{}",
                                    name_of(cookie, public_url), value, life.count(),
                                    is_secure(public_url) ? "; Secure" : "")};
}

bool is_same_origin(const Request& request, std::string_view public_url) {
  const std::optional<std::string_view> site = request.header("Sec-Fetch-Site");
  return site ? *site == "same-origin"
              : same_ignoring_case(request.header("Origin").value_or(""), origin_of(public_url));
}

void require_same_origin(const Request& request, std::string_view public_url) {
  if (is_same_origin(request, public_url)) return;
  refuse(fmt::format("This must come from a page of {}, as `Sec-Fetch-Site` or `Origin` shows.",
                     origin_of(public_url)));
}

void require_own_script(const Request& request, std::string_view public_url) {
  if (!request.header("Ambit-CSRF"))
    refuse("With a cookie, this takes the header `Ambit-CSRF: 1`.");
  require_same_origin(request, public_url);
}

}  // namespace ambit::http
