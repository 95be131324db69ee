#include "accounts/crypto/totp.h"

#include <fmt/format.h>
#include <openssl/hmac.h>
#include <qrencode.h>

#include <array>
#include <memory>
#include <stdexcept>

#include "accounts/url.h"
#include "service/secrets.h"

namespace ambit::accounts {
namespace {

constexpr std::chrono::seconds kStep{30};
constexpr int kQuietModules = 4;

}  // namespace

std::string new_seed() { return service::random_bytes(20); }

std::string totp_code(std::string_view seed, std::int64_t step) {
  std::array<unsigned char, 8> counter{};
  for (std::size_t i = 0; i < counter.size(); ++i)
    counter.at(i) = static_cast<unsigned char>(static_cast<std::uint64_t>(step) >> (56 - 8 * i));
  std::array<unsigned char, 20> mac{};
  if (!HMAC(EVP_sha1(), std::to_address(seed.begin()), static_cast<int>(seed.size()),
            counter.data(), counter.size(), mac.data(), nullptr))
    throw std::runtime_error("OpenSSL has no HMAC with SHA-1");
  const std::size_t offset = mac.back() & 15U;
  std::uint32_t number = 0;
  for (std::size_t i = 0; i < 4; ++i) number = number << 8U | mac.at(offset + i);
  return fmt::format("{:06}", (number & 0x7fff'ffffU) % 1'000'000);
}

std::optional<std::int64_t> find_step(std::string_view seed, std::string_view code, Time now,
                                      std::int64_t used) {
  const std::int64_t present = now.time_since_epoch() / kStep;
  // The latest first, so that a code that two steps share is not good twice.
  for (std::int64_t step = present + 1; step >= present - 1 && step > used; --step) {
    if (service::same_secret(totp_code(seed, step), code)) return step;
  }
  return std::nullopt;
}

std::string to_base32(std::string_view bytes) {
  constexpr std::string_view kLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
  std::string text;
  unsigned pending = 0;
  unsigned bits = 0;
  for (const char byte : bytes) {
    pending = pending << 8U | static_cast<unsigned char>(byte);
    for (bits += 8; bits >= 5; bits -= 5) text += kLetters[pending >> (bits - 5) & 31U];
  }
  if (bits > 0) text += kLetters[pending << (5 - bits) & 31U];
  return text;
}

std::string totp_uri(std::string_view seed, std::string_view issuer, std::string_view account) {
  return fmt::format("otpauth://totp/{0}:{1}?secret={2}&issuer={0}", percent_encoded(issuer),
                     percent_encoded(account), to_base32(seed));
}

std::string qr_svg(const std::string& text) {
  const std::unique_ptr<QRcode, void (*)(QRcode*)> code(
      QRcode_encodeString8bit(text.c_str(), 0, QR_ECLEVEL_M), QRcode_free);
  if (!code) throw std::runtime_error("the text does not fit into a QR code");
  std::string path;
  for (int y = 0; y < code->width; ++y) {
    for (int x = 0; x < code->width; ++x) {
      if ((code->data[y * code->width + x] & 1U) != 0)
        path += fmt::format("M{} {}h1v1h-1z", x + kQuietModules, y + kQuietModules);
    }
  }
  const int side = code->width + 2 * kQuietModules;
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {0}" width="{1}" height="{1}" )"
      R"(shape-rendering="crispEdges"><path fill="#fff" d="M0 0h{0}v{0}H0z"/><path d="{2}"/></svg>)",
      side, 5 * side, path);
}

std::string new_recovery_code() {
  std::string code = to_base32(service::random_bytes(15));
  for (std::size_t at = code.size() - 4; at > 0; at -= 4) code.insert(at, "-");
  return code;
}

std::string tidied_code(std::string_view typed) {
  std::string code;
  for (const char c : typed) {
    if (c != ' ' && c != '-') code += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  }
  return code;
}

}  // namespace ambit::accounts
