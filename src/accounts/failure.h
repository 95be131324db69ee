// How the functions of this layer refuse. They also throw admin::Refusal and service::Unavailable.
#pragma once

#include <chrono>
#include <cstdint>
#include <stdexcept>
#include <string>

#include "admin/refusal.h"

namespace ambit::accounts {

// `what()` is a sentence that the caller may see.
class Failure : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t { kNotSignedIn, kTooFast, kUnavailable };

  // `code` is a literal.
  Failure(Kind kind, const char* code, const std::string& sentence, std::chrono::seconds wait = {})
      : std::runtime_error(sentence), kind_(kind), code_(code), wait_(wait) {}

  Kind kind() const noexcept { return kind_; }
  const char* code() const noexcept { return code_; }
  // Of kTooFast.
  std::chrono::seconds wait() const noexcept { return wait_; }

 private:
  Kind kind_;
  const char* code_;
  std::chrono::seconds wait_;
};

// Neither of these is logged.
inline admin::Refusal invalid(const char* code, const std::string& sentence) {
  return {admin::Refusal::Kind::kInvalid, code, sentence, {}};
}
inline admin::Refusal conflict(const char* code, const std::string& sentence) {
  return {admin::Refusal::Kind::kConflict, code, sentence, {}};
}

}  // namespace ambit::accounts
