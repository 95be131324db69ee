#include "accounts/crypto/password.h"

#include <fmt/format.h>
#include <sodium.h>
#include <utf8proc.h>
#include <zxcvbn.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <vector>

#include "accounts/failure.h"
#include "service/secrets.h"

namespace ambit::accounts {
namespace {

constexpr unsigned kPasses = 2;
constexpr std::size_t kMemory = std::size_t{19} << 20;
// About a hundred million guesses, by zxcvbn's estimate.
constexpr double kLeastBits = 26.5;
// Its work grows quickly with the length.
constexpr std::size_t kEstimatedBytes = 96;

std::string normalised(std::string_view password) {
  utf8proc_uint8_t* bytes = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(
      reinterpret_cast<const utf8proc_uint8_t*>(std::to_address(password.begin())),
      static_cast<utf8proc_ssize_t>(password.size()), &bytes,
      // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): they are flags
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(bytes, std::free);
  if (size < 0) throw invalid("invalid_field", "The password is not valid UTF-8.");
  return {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)};
}

double estimated_bits(const std::string& password, std::span<const std::string> own_words) {
  std::vector<const char*> words{"ambit"};
  for (const std::string& word : own_words) {
    if (!word.empty()) words.push_back(word.c_str());
  }
  words.push_back(nullptr);
  return ZxcvbnMatch(password.substr(0, kEstimatedBytes).c_str(), words.data(), nullptr);
}

}  // namespace

std::size_t password_length(std::string_view password) {
  return static_cast<std::size_t>(std::ranges::count_if(normalised(password), [](char byte) {
    return (static_cast<unsigned char>(byte) >> 6U) != 2;
  }));
}

void require_good_password(std::string_view password, bool has_factor,
                           std::span<const std::string> own_words) {
  const std::size_t least = has_factor ? kPasswordWithFactor : kPasswordAlone;
  if (password.size() > kPasswordBytes || password_length(password) < least) {
    throw invalid(
        "weak_password",
        fmt::format("The password must have at least {} characters, and at most {} bytes.", least,
                    kPasswordBytes));
  }
  if (estimated_bits(normalised(password), own_words) >= kLeastBits) return;
  throw invalid("weak_password",
                "The password is too easy to guess: it is a common one, a pattern, or your own "
                "name. Try four unrelated words.");
}

std::string hash_password(std::string_view password) {
  const std::string text = normalised(password);
  std::array<char, crypto_pwhash_argon2id_STRBYTES> hash{};
  if (sodium_init() < 0 ||
      crypto_pwhash_argon2id_str(hash.data(), text.data(), text.size(), kPasses, kMemory) != 0)
    throw Failure(Failure::Kind::kUnavailable, "too_busy", "The server is short of memory.");
  return hash.data();
}

bool matches_password(const std::string& hash, std::string_view password) {
  static const std::string dummy = hash_password(service::random_secret());
  const std::string text = normalised(password);
  return crypto_pwhash_argon2id_str_verify((hash.empty() ? dummy : hash).c_str(), text.data(),
                                           text.size()) == 0 &&
         !hash.empty();
}

}  // namespace ambit::accounts
