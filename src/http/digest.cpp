#include "http/digest.h"

#include <openssl/sha.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace ambit::http {
namespace {

constexpr std::size_t kSealDigits = 24;

std::string to_hex(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string hex;
  hex.reserve(2 * bytes.size());
  for (const char byte : bytes) {
    hex += kDigits[static_cast<unsigned char>(byte) >> 4U];
    hex += kDigits[static_cast<unsigned char>(byte) & 15U];
  }
  return hex;
}

// Of a malformed cursor it gives something, which then fails the comparison.
std::string from_hex(std::string_view hex) {
  std::string bytes;
  for (std::size_t i = 0; i + 2 <= hex.size(); i += 2) {
    unsigned char byte = 0;
    std::from_chars(&hex[i], &hex[i] + 2, byte, 16);
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

}  // namespace

std::string digest_of(std::string_view text) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.data());
  return to_hex(std::string(digest.begin(), digest.end()));
}

std::string seal_cursor(std::string_view query, std::string_view payload) {
  return digest_of(std::string(query).append(payload)).substr(0, kSealDigits) + to_hex(payload);
}

std::optional<std::string> open_cursor(std::string_view query, std::string_view cursor) {
  std::string payload = from_hex(cursor.substr(std::min(cursor.size(), kSealDigits)));
  if (cursor != seal_cursor(query, payload)) return std::nullopt;
  return payload;
}

}  // namespace ambit::http
