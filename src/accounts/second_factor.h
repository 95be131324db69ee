// Setting up and removing a second factor. One's own takes a recent sign-in.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "accounts/sessions.h"

namespace ambit::accounts {

struct Offer {
  // In base32, for typing.
  std::string secret;
  std::string uri;
  std::string qr_svg;
};

struct Enrolled {
  SignedIn signed_in;
  std::vector<std::string> recovery_codes;
};

// It counts only once it is confirmed. Until then, an earlier factor stays.
Offer offer_factor(Accounts& accounts, const service::TokenInfo& session);
// Ends the person's other sessions.
Enrolled confirm_factor(Accounts& accounts, const service::TokenInfo& session,
                        std::string_view code);
std::vector<std::string> renew_recovery_codes(Accounts& accounts,
                                              const service::TokenInfo& session);

// Each ends all the person's sessions.
void remove_own_factor(Accounts& accounts, const service::TokenInfo& session);
// It checks no right.
void remove_factor(service::Transaction& transaction, const std::string& principal,
                   const std::string& actor);

}  // namespace ambit::accounts
