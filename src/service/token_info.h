#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "ambit/time.h"
#include "model/json_writer.h"

namespace ambit::service {

// What a sign-in still lacks. Until it is done, the session is good for nothing else.
enum class Step : std::uint8_t { kDone, kCode, kNewPassword, kEnrolment };

// `code`, `new_password` or `enrolment`; empty for kDone.
std::string_view step_name(Step step) noexcept;

struct Session {
  Step next = Step::kDone;
  // The provider that it signed in through; empty for a password.
  std::string provider{};
  std::string address{};
  std::string agent{};
};

// An API token, a key or a session, without its secret.
struct TokenInfo {
  bool has_expired(Time now) const noexcept { return expires && now >= *expires; }
  model::JsonObject json() const;

  std::string id{};
  std::string principal{};
  // Of a session, the time of its sign-in.
  Time created{};
  bool mfa = false;
  std::string name{};
  std::optional<Time> expires{};
  std::optional<Session> session{};
};

}  // namespace ambit::service
