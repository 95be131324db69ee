#pragma once

#include <string>
#include <string_view>

namespace ambit::http {

// The secret that callers present as a bearer token.
class ApiKey {
 public:
  // Throws std::invalid_argument if no header could carry it. The message never holds the key.
  explicit ApiKey(std::string secret);

  // The time it takes follows the length of `token`, and tells nothing of the key.
  bool matches(std::string_view token) const noexcept;

 private:
  std::string secret_;
};

}  // namespace ambit::http
