// Who a client is. All of it is in the username, because the broker also asks about clients that
// are gone: for a will, an offline session, or the source of a retained message.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/state.h"
#include "service/node.h"

namespace ambit::broker {

// A client cannot send a tab in a username, and no ref has one.
struct Username {
  explicit Username(std::string_view text) noexcept;
  // What a client is called once its token is accepted.
  static std::string of(const service::TokenInfo& token);

  std::string_view ref;
  // Empty where the broker itself vouches for the name, as from a certificate.
  std::string_view token_id;
};

// It holds for one version of the facts.
struct Identity {
  engine::EntityId principal = engine::kNoEntity;
  bool has_token = false;
  bool mfa = false;
  bool is_staff = false;
  // When its token runs out.
  Time until = Time::max();
};

// Nothing once its token has ended, or unless it is an active principal.
std::optional<Identity> identify(const service::Version& version, const Username& username,
                                 Time now);

// Null unless the password is a live token, and `login` its principal's ref or email.
const service::TokenInfo* authenticate(const service::Version& version, std::string_view login,
                                       std::string_view password, Time now);

// The ref in a client id or a shared group that reads `REF` or `LABEL@REF`, whether or not it is
// stored. Nothing if it names no type of principal.
std::optional<Ref> owner_of(const service::Version& version, std::string_view name);

}  // namespace ambit::broker
