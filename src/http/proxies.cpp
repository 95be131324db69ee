#include "http/proxies.h"

#include <arpa/inet.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <stdexcept>

#include "model/text.h"

namespace ambit::http {
namespace {

using Bytes = std::array<unsigned char, 16>;

constexpr unsigned kBits = 128;
constexpr unsigned kMappedBits = 96;
constexpr Bytes kMapped = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255};

std::optional<Bytes> parse_ip(std::string_view text) {
  // Some proxies add the port.
  if (text.starts_with('[')) text = text.substr(1, text.find(']') - 1);
  if (std::ranges::count(text, ':') == 1) text = text.substr(0, text.find(':'));
  const std::string whole(text.substr(0, text.find('%')));
  Bytes bytes = kMapped;
  if (inet_pton(AF_INET, whole.c_str(), &bytes.at(kMappedBits / 8)) == 1) return bytes;
  return inet_pton(AF_INET6, whole.c_str(), bytes.data()) == 1 ? std::optional(bytes)
                                                               : std::nullopt;
}

Bytes first_bits(Bytes bytes, unsigned bits) {
  for (unsigned i = bits; i < kBits; ++i)
    bytes.at(i / 8) &= static_cast<unsigned char>(~(128U >> (i % 8)));
  return bytes;
}

bool is_mapped(const Bytes& bytes) { return first_bits(bytes, kMappedBits) == kMapped; }

std::string to_text(const Bytes& bytes) {
  std::array<char, INET6_ADDRSTRLEN> text{};
  return is_mapped(bytes) ? inet_ntop(AF_INET, &bytes.at(kMappedBits / 8), text.data(), text.size())
                          : inet_ntop(AF_INET6, bytes.data(), text.data(), text.size());
}

// Nearest last.
std::vector<std::string_view> forwarded_hops(const Request& request) {
  std::vector<std::string_view> hops;
  for (const Request::Header& header : request.headers) {
    if (!same_ignoring_case(header.name, "X-Forwarded-For")) continue;
    for (std::string_view rest = header.value; !rest.empty();) {
      const std::string_view hop = rest.substr(0, rest.find(','));
      rest.remove_prefix(std::min(rest.size(), hop.size() + 1));
      hops.push_back(trimmed(hop));
    }
  }
  return hops;
}

}  // namespace

Proxies::Proxies(const std::vector<std::string>& ranges) {
  for (const std::string& text : ranges) {
    const std::size_t slash = std::min(text.find('/'), text.size());
    const std::optional<Bytes> start = parse_ip(std::string_view(text).substr(0, slash));
    const unsigned most = text.find(':') == std::string::npos ? kBits - kMappedBits : kBits;
    unsigned bits = most;
    const char* const end = text.data() + text.size();
    const bool has_bits =
        slash == text.size() || (slash + 1 < text.size() && text.size() <= slash + 4 &&
                                 std::from_chars(text.data() + slash + 1, end, bits).ptr == end);
    if (!start || !has_bits || bits > most || std::ranges::count(text, ':') == 1) {
      throw std::invalid_argument(model::quote(text) +
                                  " is not an IP address, or a range as in `10.0.0.0/8`");
    }
    bits += kBits - most;
    ranges_.push_back({first_bits(*start, bits), bits});
  }
}

bool Proxies::has(const Bytes& address) const {
  return std::ranges::any_of(
      ranges_, [&](const Range& range) { return first_bits(address, range.bits) == range.start; });
}

Proxies::Origin Proxies::origin_of(const Request& request) const {
  Bytes address = parse_ip(request.peer).value_or(Bytes());
  for (std::vector<std::string_view> hops = forwarded_hops(request); !hops.empty() && has(address);
       hops.pop_back()) {
    const std::optional<Bytes> hop = parse_ip(hops.back());
    if (!hop) break;
    address = *hop;
  }
  return {to_text(address), to_text(is_mapped(address) ? address : first_bits(address, kBits / 2))};
}

}  // namespace ambit::http
