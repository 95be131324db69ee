#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "service/receipts.h"
#include "service/refusal_log.h"
#include "service/transaction.h"

namespace ambit::service {

// Judges a change on the newest state, commits it, and publishes it. Safe from any thread.
class WritePath {
 public:
  // The store and the replica must outlive it.
  WritePath(store::Store& store, Replica& replica, std::function<Time()> clock,
            store::Progress progress);

  // As the Node's, but a failure of the store passes through.
  Outcome change(model::Change change, const admin::Caller& caller,
                 const std::optional<Idempotency>& idempotency);

  void transact(const admin::Caller& caller, const std::function<void(Transaction&)>& work);

  // Tries again to make final a commit whose outcome is unknown, if there is one.
  void settle();

 private:
  Transaction begin();
  Outcome write(Transaction& transaction, model::Change change, const admin::Caller& caller,
                const std::optional<Idempotency>& idempotency);
  void log_refusal(const admin::Refusal& refusal, const admin::Caller& caller);
  bool may_keep_idle_key(const admin::Caller& caller, Time now);
  void commit(Transaction& transaction, const store::Head& base);

  store::Store& store_;
  Replica& replica_;
  std::function<Time()> clock_;
  store::Progress progress_;
  std::mutex shares_mutex_;
  RefusalLog refusals_;
  Shares idle_keys_{kIdleKeyBurst, kIdleKeyInterval};
  std::atomic<bool> unsettled_ = false;
};

}  // namespace ambit::service
