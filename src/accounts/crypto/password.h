// Passwords are valid UTF-8, and are compared in Unicode's form NFKC, so that keyboards may differ.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace ambit::accounts {

inline constexpr std::size_t kPasswordBytes = 1024;
// In characters: without a second factor, and with one.
inline constexpr std::size_t kPasswordAlone = 15;
inline constexpr std::size_t kPasswordWithFactor = 8;

std::size_t password_length(std::string_view password);
// Throws admin::Refusal if it is too short or too easy to guess. `own_words` are such as the
// person's email.
void require_good_password(std::string_view password, bool has_factor,
                           std::span<const std::string> own_words);

// Argon2id. Each of these takes 19 MiB and some tens of milliseconds.
std::string hash_password(std::string_view password);
// An empty hash matches nothing, and takes as long.
bool matches_password(const std::string& hash, std::string_view password);

}  // namespace ambit::accounts
