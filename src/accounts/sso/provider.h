#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "accounts/sso/jwt.h"
#include "accounts/sso/settings.h"

namespace ambit::accounts::sso {

// The secrets of one sign-on, from its start to its callback.
struct Attempt {
  std::string redirect_uri{};
  std::string state{};
  std::string nonce{};
  std::string verifier{};
};

// What a provider vouches for.
struct Person {
  std::string subject{};
  std::string name{};
  // Empty unless the provider has verified it.
  std::string email{};
  std::vector<std::string> groups{};
  bool mfa = false;
};

// One provider's side of the code flow. Safe from any thread. It waits for the network, and throws
// Rejection.
class Provider {
 public:
  explicit Provider(Settings chosen) : settings(std::move(chosen)) {}

  std::string authorization_url(const Attempt& attempt, Time now);
  Person redeem(const std::string& code, const Attempt& attempt, Time now);

  const Settings settings;

 private:
  // Fetched when it is too old, but not again within a minute.
  class Cached {
   public:
    service::JsonRecord get(const std::string& url, Time now, bool is_suspect);

   private:
    std::mutex mutex_;
    std::optional<service::JsonRecord> record_;
    Time fetched_{};
    Time tried_{};
  };

  service::JsonRecord metadata(Time now);
  service::JsonRecord verify(const std::string& id_token, const Attempt& attempt, Time now);

  Cached metadata_;
  Cached keys_;
};

}  // namespace ambit::accounts::sso
