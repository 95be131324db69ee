#pragma once

#include <chrono>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "accounts/sample_links.h"
#include "accounts/throttle.h"
#include "accounts/vault.h"
#include "service/shares.h"
#include "service/transaction.h"

namespace ambit::accounts {

namespace sso {
class Provider;
}

// Where a request comes from.
struct Client {
  std::string address{};
  // What throttles count by: an IPv4 address, or the /64 of an IPv6 one.
  std::string network{};
  std::string agent{};
  // The session in its cookie, which a new sign-in ends.
  std::string earlier_session{};
};

// What the functions of this layer share in a server. Safe from any thread.
class Accounts {
 public:
  struct Settings {
    Vault::Settings key{};
    // The name that authenticator apps show.
    std::string label = "Ambit";
    std::chrono::hours emergency_wait{24};
    std::vector<std::shared_ptr<sso::Provider>> providers{};
  };

  // The node must outlive it. Throws as Vault does.
  Accounts(service::Node& own_node, Settings chosen);

  // Logs a failure of someone who has shown no credential. All of them together have a share of
  // the log, which does not depend on whether an account exists.
  void log_failure(service::Event event);

  service::Node& node;
  const Settings settings;
  const Vault vault;
  const std::unique_ptr<Throttle> throttle;
  SampleLinks sample_links;

 private:
  std::mutex mutex_;
  service::Shares failures_{1000, std::chrono::seconds(1)};
};

}  // namespace ambit::accounts
