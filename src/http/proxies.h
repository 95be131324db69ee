#pragma once

#include <array>
#include <string>
#include <vector>

#include "http/message.h"

namespace ambit::http {

// The proxies whose `X-Forwarded-For` is believed.
class Proxies {
 public:
  struct Origin {
    std::string address;
    // An IPv4 address, or the /64 of an IPv6 one: what one customer of a carrier has.
    std::string network;
  };

  // Each is an IP address, or a range as in `10.0.0.0/8`. Throws std::invalid_argument.
  explicit Proxies(const std::vector<std::string>& ranges = {});

  // The nearest hop that is not one of them.
  Origin origin_of(const Request& request) const;

 private:
  // IPv4 is mapped into IPv6.
  using Bytes = std::array<unsigned char, 16>;
  struct Range {
    Bytes start;
    unsigned bits;
  };

  bool has(const Bytes& address) const;

  std::vector<Range> ranges_;
};

}  // namespace ambit::http
