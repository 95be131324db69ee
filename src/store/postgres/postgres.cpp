#include "store/postgres/postgres.h"

#include <fmt/format.h>

#include <random>

#include "store/postgres/bell.h"
#include "store/postgres/format.h"
#include "store/postgres/reading.h"
#include "store/postgres/writing.h"

namespace ambit::store::postgres {
namespace {

// After a wait for the lock, each statement must see what was committed meanwhile.
constexpr const char* kBeginWrite = "BEGIN ISOLATION LEVEL READ COMMITTED READ WRITE";

// The database's own timeout misses a process that froze halfway through a message.
constexpr const char* kEndSilentHolder = R"(SELECT pg_terminate_backend(pid) FROM pg_stat_activity
WHERE backend_xid = (SELECT xmax FROM ambit.head WHERE id = 1) AND datname = current_database()
  AND application_name = current_setting('application_name') AND usename = current_user
  AND wait_event IN ('ClientRead', 'ClientWrite')
  AND state_change < clock_timestamp() - $1 * interval '2 ms')";

std::uint64_t random_sender() {
  std::random_device device;
  return std::uniform_int_distribution<std::uint64_t>(0, INT64_MAX)(device);
}

class PostgresStore final : public Store {
 public:
  explicit PostgresStore(const Options& options)
      : options_(options), pool_(options), bell_(options, sender_) {
    pool_.lend([](Connection& connection) {
      if (has_tables(connection)) return;
      throw Error(
          "there is no store in the database\n  help: check the URL, or make one with `ambit "
          "import --database URL FILE...` or `ambit migrate`");
    });
  }

  std::unique_ptr<Reader> read() override {
    Head head;
    Lease lease = pool_.lend([&](Connection& connection) {
      connection.begin("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
      head = read_head(connection);
    });
    return std::make_unique<Reading<Reader>>(std::move(lease), head);
  }

  std::unique_ptr<Writer> write() override { return begin_write(options_.patience, lock_head); }

  std::unique_ptr<Writer> write_aside() override {
    return begin_write(options_.patience, [](Connection& connection) {
      connection.queue("SELECT pg_advisory_xact_lock(1097687668, 1)");
      // In a deadlock with a change, this is the one that gives way.
      connection.queue("SET LOCAL lock_timeout = 500");
      return read_head(connection);
    });
  }

  // The lock is free only once the failed commit has ended, one way or the other. Taking it writes
  // to the database's log, so this commit waits until the standbys have all that came before.
  void settle() override { begin_write(options_.timeout, lock_head)->commit(); }

  void await_change() override { bell_.wait(); }

 private:
  // It waits in short turns, to tell a busy database from one that is gone.
  std::unique_ptr<Writer> begin_write(std::chrono::milliseconds patience,
                                      Head (*lock)(Connection&)) {
    const auto deadline = Connection::Clock::now() + patience;
    for (bool has_waited = false;; has_waited = true) {
      try {
        Head head;
        Lease lease = pool_.lend([&](Connection& connection) {
          connection.begin(kBeginWrite);
          if (has_waited) {
            connection.queue(kEndSilentHolder,
                             parameters(static_cast<std::uint64_t>(options_.timeout.count())));
          }
          head = lock(connection);
        });
        return make_writer(std::move(lease), head, sender_);
      } catch (const Contended&) {
        if (Connection::Clock::now() < deadline) continue;
        throw Error(fmt::format("other changes kept the store busy for {} ms", patience.count()));
      }
    }
  }

  Options options_;
  std::uint64_t sender_ = random_sender();
  Pool pool_;
  Bell bell_;
};

}  // namespace

bool has_store(const Options& options) {
  Connection connection(options);
  return has_tables(connection);
}

void create(const Options& options) {
  Connection connection(options);
  connection.begin(kBeginWrite);
  create_tables(connection);
  connection.commit();
}

std::unique_ptr<Store> open(const Options& options) {
  return std::make_unique<PostgresStore>(options);
}

}  // namespace ambit::store::postgres
