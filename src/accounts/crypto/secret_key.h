#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace ambit::accounts {

// Encrypts the secrets that must be read back, with XChaCha20-Poly1305.
class SecretKey {
 public:
  static SecretKey generate();
  // Nothing unless it is 64 hex digits.
  static std::optional<SecretKey> parse(std::string_view hex);

  std::string hex() const;

  // `place` says where it is kept, and is authenticated: a secret copied elsewhere does not open.
  std::string seal(std::string_view secret, std::string_view place) const;
  // Nothing if it was altered, or sealed under another key or for another place.
  std::optional<std::string> open(std::string_view sealed, std::string_view place) const;

 private:
  std::array<unsigned char, 32> bytes_{};
};

}  // namespace ambit::accounts
