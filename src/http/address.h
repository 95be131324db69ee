// The addresses that an operator gives. A parser throws std::invalid_argument for a bad one.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ambit::http {

struct Address {
  // A name or an IP address, without brackets.
  std::string host;
  std::uint16_t port = 0;

  // `HOST:PORT`, with an IPv6 host in brackets.
  std::string to_string() const;
};

// Reads `HOST:PORT` or `[IPV6]:PORT`.
Address parse_address(std::string_view text);

// Reads an http or https URL that paths can follow, and gives it with no slash at its end.
std::string parse_base_url(std::string_view text);

}  // namespace ambit::http
