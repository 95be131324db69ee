#include "accounts/accounts.h"

#include <fmt/format.h>

#include "accounts/shared_throttle.h"

namespace ambit::accounts {
namespace {

std::unique_ptr<Throttle> make_throttle(service::Node& node, const Vault& vault, bool is_shared) {
  if (is_shared) return std::make_unique<SharedThrottle>(node, vault.key().hex());
  return std::make_unique<LocalThrottle>();
}

}  // namespace

Accounts::Accounts(service::Node& own_node, Settings chosen)
    : node(own_node),
      settings(std::move(chosen)),
      vault(node, settings.key),
      throttle(make_throttle(node, vault, settings.key.is_shared)) {}

void Accounts::log_failure(service::Event event) {
  std::unique_lock lock(mutex_);
  const std::optional<std::uint64_t> left_out = failures_.take("", node.now());
  lock.unlock();
  if (!left_out) return;
  if (*left_out > 0)
    event.detail +=
        fmt::format(" (earlier failures, anywhere, that were not logged: {})", *left_out);
  event.actor = service::kAnonymous;
  if (event.about.empty()) event.about.emplace_back(model::kRootRef);
  node.transact({}, [&](service::Transaction& transaction) { transaction.record(event); });
}

}  // namespace ambit::accounts
