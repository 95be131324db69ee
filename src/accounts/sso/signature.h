#pragma once

#include <string_view>

#include "service/json_record.h"

namespace ambit::accounts::sso {

// `algorithm` is RS256, PS256 or ES256. False too for a JWK that is malformed, or is of RSA with
// fewer than 2,048 bits.
bool is_signed_by(const service::JsonRecord& key, std::string_view algorithm, std::string_view data,
                  std::string_view signature);

}  // namespace ambit::accounts::sso
