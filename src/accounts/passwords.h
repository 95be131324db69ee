// The three ways in which a password is set. Each ends the person's sessions and their link.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "accounts/sessions.h"

namespace ambit::accounts {

// `current` may be left out only while the sign-in asks for a new one.
SignedIn change_password(Accounts& accounts, const service::TokenInfo& session,
                         std::optional<std::string_view> current, std::string_view password);

// For another person, who must change it when they sign in.
void give_password(Accounts& accounts, const admin::Caller& caller, const std::string& principal,
                   std::string_view password);

// It signs nobody in, so it never skips a second factor. `email` is for the link of a store that
// has no administrator. Returns the person's ref.
std::string redeem_link(Accounts& accounts, std::string_view token, std::string_view password,
                        std::string_view email, const Client& client);

}  // namespace ambit::accounts
