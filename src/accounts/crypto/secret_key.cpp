#include "accounts/crypto/secret_key.h"

#include <sodium.h>

#include <algorithm>

#include "service/secrets.h"

namespace ambit::accounts {
namespace {

constexpr std::size_t kNonceBytes = crypto_aead_xchacha20poly1305_ietf_NPUBBYTES;
constexpr std::size_t kTagBytes = crypto_aead_xchacha20poly1305_ietf_ABYTES;

const unsigned char* bytes_of(std::string_view text) {
  return reinterpret_cast<const unsigned char*>(std::to_address(text.begin()));
}
unsigned char* room_in(std::string& text) { return reinterpret_cast<unsigned char*>(text.data()); }

}  // namespace

SecretKey SecretKey::generate() {
  SecretKey key;
  std::ranges::copy(service::random_bytes(key.bytes_.size()), key.bytes_.begin());
  return key;
}

std::optional<SecretKey> SecretKey::parse(std::string_view hex) {
  SecretKey key;
  std::size_t size = 0;
  if (hex.size() != 2 * key.bytes_.size() ||
      sodium_hex2bin(key.bytes_.data(), key.bytes_.size(), hex.data(), hex.size(), nullptr, &size,
                     nullptr) != 0)
    return std::nullopt;
  return key;
}

std::string SecretKey::hex() const { return store::to_hex(bytes_); }

std::string SecretKey::seal(std::string_view secret, std::string_view place) const {
  const std::string nonce = service::random_bytes(kNonceBytes);
  std::string sealed(secret.size() + kTagBytes, '\0');
  crypto_aead_xchacha20poly1305_ietf_encrypt(room_in(sealed), nullptr, bytes_of(secret),
                                             secret.size(), bytes_of(place), place.size(), nullptr,
                                             bytes_of(nonce), bytes_.data());
  return service::to_base64url(nonce + sealed);
}

std::optional<std::string> SecretKey::open(std::string_view sealed, std::string_view place) const {
  const std::string whole = service::from_base64url(sealed).value_or("");
  if (whole.size() < kNonceBytes + kTagBytes) return std::nullopt;
  const std::string_view rest = std::string_view(whole).substr(kNonceBytes);
  std::string secret(rest.size() - kTagBytes, '\0');
  if (crypto_aead_xchacha20poly1305_ietf_decrypt(room_in(secret), nullptr, nullptr, bytes_of(rest),
                                                 rest.size(), bytes_of(place), place.size(),
                                                 bytes_of(whole), bytes_.data()) != 0)
    return std::nullopt;
  return secret;
}

}  // namespace ambit::accounts
