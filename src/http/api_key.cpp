#include "http/api_key.h"

#include <fmt/format.h>
#include <openssl/crypto.h>

#include <stdexcept>
#include <utility>

#include "http/message.h"

namespace ambit::http {
namespace {

constexpr std::size_t kKeyBytes = 4096;

}  // namespace

ApiKey::ApiKey(std::string secret) : secret_(std::move(secret)) {
  if (secret_.empty() || secret_.size() > kKeyBytes) {
    throw std::invalid_argument(fmt::format("the API key must have 1 to {} bytes", kKeyBytes));
  }
  if (!fits_in_header(secret_) || trimmed(secret_) != secret_) {
    throw std::invalid_argument(
        "the API key has a control character, or a space at one end, so no caller could send it");
  }
}

bool ApiKey::matches(std::string_view token) const noexcept {
  // A token of the wrong length is compared with itself, which takes as long.
  const bool same_length = token.size() == secret_.size();
  const char* expected = same_length ? secret_.data() : token.data();
  return CRYPTO_memcmp(token.data(), expected, token.size()) == 0 && same_length;
}

}  // namespace ambit::http
