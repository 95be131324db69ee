// ID tokens. Each function throws Rejection.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "service/json_record.h"

namespace ambit::accounts::sso {

// By which the provider's clock may differ.
inline constexpr std::chrono::seconds kClockLeeway{60};

class Jwt {
 public:
  // Takes only RS256, PS256 and ES256.
  explicit Jwt(std::string_view text);

  // Whether one of these JWKs has its `kid`, and fits its algorithm.
  bool has_key_among(const std::vector<service::JsonRecord>& keys) const;

  struct Expected {
    std::string_view issuer;
    std::string_view audience;
    std::string_view nonce;
    Time now;
  };
  // The only way to its claims.
  service::JsonRecord verify(const std::vector<service::JsonRecord>& keys,
                             const Expected& expected) const;

 private:
  bool fits(const service::JsonRecord& key) const;

  std::string algorithm_;
  std::string key_id_;
  std::string signed_part_;
  std::string payload_;
  std::string signature_;
};

}  // namespace ambit::accounts::sso
