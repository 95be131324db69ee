#include "accounts/accounts.h"

#include <fmt/format.h>

namespace ambit::accounts {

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
