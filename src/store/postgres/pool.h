#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "store/postgres/connection.h"
#include "store/routine.h"

namespace ambit::store::postgres {

// Giving it back ends its transaction.
using Lease = std::unique_ptr<Connection, std::function<void(Connection*)>>;

// Lends connections. Safe from any thread. It must outlive its leases.
//
// The database ends a transaction that falls silent, so that a frozen process cannot keep the lock.
// A process that is only busy speaks up for its own from here.
class Pool {
 public:
  explicit Pool(Options options);

  // One on which `begin` has succeeded. That may run twice, since an idle connection may be dead.
  Lease lend(const std::function<void(Connection&)>& begin);

 private:
  Lease lease_of(const std::shared_ptr<Connection>& connection);
  std::shared_ptr<Connection> take_idle();
  void give_back(const std::shared_ptr<Connection>& connection);
  std::chrono::milliseconds keep_alive();

  Options options_;
  std::mutex mutex_;
  std::vector<std::shared_ptr<Connection>> idle_;
  std::vector<std::shared_ptr<Connection>> lent_;
  Routine heartbeat_;
};

}  // namespace ambit::store::postgres
