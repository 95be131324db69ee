#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "accounts/crypto/secret_key.h"
#include "service/node.h"

namespace ambit::accounts {

// A store's secret key. Safe from any thread.
class Vault {
 public:
  struct Settings {
    // In hex. If it is empty, the key is in `file`, which is made if the store has no secret yet.
    std::string given{};
    std::filesystem::path file{};
    // Goes on with this key, or a new one, although the store's secrets are under another.
    bool replace = false;
    // Other nodes must have it too, so the store learns it at once, and not with its first secret.
    bool is_shared = false;
  };

  // Throws std::runtime_error if the key is malformed, or is not that of the store's secrets.
  Vault(service::Node& node, const Settings& settings);

  // False if the store has secrets and the file is gone. All else then works without them.
  bool has_key() const noexcept { return key_.has_value(); }
  // Throws Failure without one.
  const SecretKey& key() const;

  // For a secret that goes into the store, which from then on knows its key. Throws Failure.
  std::string seal(service::Transaction& transaction, std::string_view secret,
                   std::string_view place) const;
  // Nothing if it is under a key that is lost.
  std::optional<std::string> open(std::string_view sealed, std::string_view place) const;

 private:
  std::optional<SecretKey> key_;
};

}  // namespace ambit::accounts
