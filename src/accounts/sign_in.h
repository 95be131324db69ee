// Signing in with a password, and then with a code.
#pragma once

#include <string_view>

#include "accounts/sessions.h"

namespace ambit::accounts {

// `login` is an email, in any case, or a ref. Every failure reads the same and takes as long.
SignedIn sign_in(Accounts& accounts, std::string_view login, std::string_view password,
                 const Client& client);

// `code` is from the authenticator, or a recovery code.
SignedIn give_code(Accounts& accounts, const service::TokenInfo& session, std::string_view code,
                   const Client& client);

// With one of `Accounts::sample_links`. It counts as both factors.
SignedIn sign_in_as_persona(Accounts& accounts, std::string_view token, const Client& client);

}  // namespace ambit::accounts
