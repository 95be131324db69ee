// Random secrets, which are too long to guess and so need only a fast hash.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "store/sha256.h"

namespace ambit::service {

inline constexpr std::size_t kIdDigits = 16;
// 256 bits in base64url, which is short enough for one block of SHA-256.
inline constexpr std::size_t kSecretLetters = 43;

std::string random_bytes(std::size_t count);
// In hex.
std::string random_id();
std::string random_secret();

store::Hash hash_of(std::string_view secret);
inline std::string hex_hash_of(std::string_view secret) { return store::to_hex(hash_of(secret)); }
// Its time depends only on their lengths.
bool same_secret(std::string_view a, std::string_view b) noexcept;

// Without padding.
std::string to_base64url(std::string_view bytes);
std::optional<std::string> from_base64url(std::string_view text);

}  // namespace ambit::service
