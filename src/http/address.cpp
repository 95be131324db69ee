#include "http/address.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <stdexcept>

#include "model/text.h"

namespace ambit::http {
namespace {

bool has_only(std::string_view text, std::string_view punctuation) {
  return std::ranges::all_of(text, [punctuation](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           punctuation.find(c) != std::string_view::npos;
  });
}

std::optional<std::string_view> read_host(std::string_view text) {
  const bool bracketed = text.starts_with('[') && text.ends_with(']');
  if (bracketed) text = text.substr(1, text.size() - 2);
  if (text.empty() || !has_only(text, bracketed ? ".-_:%" : ".-_")) return std::nullopt;
  return text;
}

std::optional<Address> read_address(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::optional<std::string_view> host = read_host(text.substr(0, colon));
  std::uint16_t port = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + colon + 1, end, port);
  if (!host || error != std::errc() || stop != end) return std::nullopt;
  return Address{std::string(*host), port};
}

bool is_base_url(std::string_view url) {
  if (!url.starts_with("http://") && !url.starts_with("https://")) return false;
  url.remove_prefix(url.find('/') + 2);
  const std::string_view authority = url.substr(0, url.find('/'));
  return (read_host(authority) || read_address(authority)) &&
         has_only(url.substr(authority.size()), "/-._~%!$&'()*+,;=:@");
}

}  // namespace

std::string Address::to_string() const {
  return host.find(':') == std::string::npos ? fmt::format("{}:{}", host, port)
                                             : fmt::format("[{}]:{}", host, port);
}

Address parse_address(std::string_view text) {
  if (std::optional<Address> address = read_address(text)) return *address;
  throw std::invalid_argument(
      fmt::format("{} is not HOST:PORT with a port up to 65535, such as `127.0.0.1:7480`, "
                  "`[::1]:7480` or, for every interface, `0.0.0.0:7480`",
                  model::quote(text)));
}

std::string parse_base_url(std::string_view text) {
  if (!is_base_url(text)) {
    throw std::invalid_argument(
        fmt::format("{} is not an http or https URL without a user, query or fragment, such as "
                    "`https://ambit.example.com`",
                    model::quote(text)));
  }
  while (text.ends_with('/')) text.remove_suffix(1);
  return std::string(text);
}

}  // namespace ambit::http
