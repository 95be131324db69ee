// RFC 6238, as authenticator apps have it: SHA-1, six digits, 30 seconds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "ambit/time.h"

namespace ambit::accounts {

// 160 random bits.
std::string new_seed();
std::string totp_code(std::string_view seed, std::int64_t step);
// The step that has this code, among the present one and its two neighbours, if it is after `used`.
std::optional<std::int64_t> find_step(std::string_view seed, std::string_view code, Time now,
                                      std::int64_t used);

// Without padding.
std::string to_base32(std::string_view bytes);
// What the QR code holds.
std::string totp_uri(std::string_view seed, std::string_view issuer, std::string_view account);
// Black on white, with its quiet zone.
std::string qr_svg(const std::string& text);

// 120 random bits, in groups of four letters.
std::string new_recovery_code();
// Without spaces and hyphens, and in capitals: as either kind of code is compared.
std::string tidied_code(std::string_view typed);

}  // namespace ambit::accounts
