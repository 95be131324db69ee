#include "store/postgres/pool.h"

#include <utility>

namespace ambit::store::postgres {
namespace {

constexpr std::size_t kIdleConnections = 6;
constexpr int kBeatsInTimeout = 5;

}  // namespace

Pool::Pool(Options options)
    : options_(std::move(options)), heartbeat_({}, [this] { return keep_alive(); }) {}

Lease Pool::lend(const std::function<void(Connection&)>& begin) {
  if (const std::shared_ptr<Connection> idle = take_idle()) {
    try {
      Lease lease = lease_of(idle);
      begin(*lease);
      return lease;
    } catch (const Contended&) {
      throw;
    } catch (const Error&) {
      // What ended one has likely ended them all.
      const std::scoped_lock lock(mutex_);
      idle_.clear();
    }
  }
  Lease lease = lease_of(std::make_shared<Connection>(options_));
  begin(*lease);
  return lease;
}

Lease Pool::lease_of(const std::shared_ptr<Connection>& connection) {
  const std::scoped_lock lock(mutex_);
  lent_.push_back(connection);
  return {connection.get(), [this, connection](Connection*) { give_back(connection); }};
}

std::shared_ptr<Connection> Pool::take_idle() {
  const std::scoped_lock lock(mutex_);
  if (idle_.empty()) return nullptr;
  std::shared_ptr<Connection> connection = std::move(idle_.back());
  idle_.pop_back();
  return connection;
}

void Pool::give_back(const std::shared_ptr<Connection>& connection) {
  connection->roll_back();
  const bool is_open = connection->is_open();
  const std::scoped_lock lock(mutex_);
  std::erase(lent_, connection);
  if (is_open && idle_.size() < kIdleConnections) idle_.push_back(connection);
}

std::chrono::milliseconds Pool::keep_alive() {
  const std::chrono::milliseconds beat = options_.timeout / kBeatsInTimeout;
  std::unique_lock lock(mutex_);
  const std::vector<std::shared_ptr<Connection>> lent = lent_;
  lock.unlock();
  for (const std::shared_ptr<Connection>& connection : lent) connection->keep_alive(beat);
  return beat;
}

}  // namespace ambit::store::postgres
