// Signing in through a provider. What a sign-on must remember is sealed in the browser's cookie.
#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "accounts/sessions.h"
#include "accounts/sso/provider.h"

namespace ambit::accounts::sso {

inline constexpr std::chrono::minutes kSignOnTime{10};

// Throws admin::Refusal if there is none of that name.
Provider& provider_named(const Accounts& accounts, std::string_view name);

struct Departure {
  std::string url;
  std::string cookie;
};

struct Errand {
  std::string redirect_uri{};
  // It is given back at the end.
  std::string return_to{};
  // A link's token. The identity then becomes the way into that link's account.
  std::string link{};
};

// These throw Failure, or Outage if the provider is at fault.
Departure start_sign_on(Accounts& accounts, Provider& provider, const Errand& errand);

// The cookie, and the parameters of the callback.
struct Return {
  std::string_view cookie{};
  std::string_view state{};
  std::string_view code{};
  std::string_view issuer{};
  std::string_view error{};
};

struct Arrival {
  SignedIn signed_in;
  std::string return_to;
};

Arrival finish_sign_on(Accounts& accounts, Provider& provider, const Return& back,
                       const Client& client);

}  // namespace ambit::accounts::sso
