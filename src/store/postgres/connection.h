// A cover on libpq that never waits without a limit, and sends statements together.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "store/postgres/options.h"
#include "store/postgres/wire.h"

struct pg_conn;

namespace ambit::store::postgres {

// The wait for a lock ran out.
class Contended : public Error {
 public:
  using Error::Error;
};

// Whatever fails throws Error and closes the connection, which ends its transaction. It is for one
// thread at a time, but for `keep_alive`.
class Connection {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Connection(const Options& options);

  bool is_open() const;
  // Through a pooler such as pgbouncer, where nothing outlasts a transaction.
  bool is_pooled() const { return pooled_; }

  // Sends it ahead of the next `run`. Each distinct `sql` stays prepared, so it holds no value.
  void queue(std::string sql, std::vector<Parameter> parameters = {});
  template <typename... Values>
  Rows run(const char* sql, const Values&... values) {
    queue(sql, parameters(values...));
    return run_queued();
  }
  // The rows of the last statement.
  Rows run_queued() { return run_queued(timeout_); }
  // For one whose time grows with the store. Only the network's own checks end its wait.
  void run_long(const char* sql);

  // Queues the start of a transaction, and the settings that it needs.
  void begin(const char* sql);
  // Throws Error unless it is as durable as the database is set to make it.
  void commit();
  // Also drops what is queued.
  void roll_back() noexcept;

  // Tells the database that this process still runs, if the connection was silent for that long.
  void keep_alive(Clock::duration silence) noexcept;
  // The payloads that came, after waiting that long for the first.
  std::vector<std::string> notifications(std::chrono::milliseconds patience);

 private:
  struct Statement {
    std::string sql;
    std::vector<Parameter> parameters{};
  };

  void connect(const Options& options);
  void queue_settings();
  Rows run_queued(std::chrono::milliseconds timeout);
  Rows exchange(std::span<const Statement> statements, std::chrono::milliseconds timeout);
  void send(const Statement& statement);
  Rows receive(std::chrono::milliseconds timeout);
  bool await(short events, std::chrono::milliseconds timeout);
  void require_answer(short events, std::chrono::milliseconds timeout);
  void close(std::string_view cause);
  [[noreturn]] void fail(std::string_view cause);
  static void hear(void* self, const pg_result* notice);

  std::chrono::milliseconds timeout_;
  // Until that is known.
  bool pooled_ = true;
  std::vector<Statement> queued_;

  mutable std::mutex mutex_;
  std::unique_ptr<pg_conn, void (*)(pg_conn*)> handle_;
  std::unordered_map<std::string, std::string> prepared_;
  Clock::time_point last_exchange_;
  std::string failure_;
  // The last that the server gave.
  std::string warning_;
};

}  // namespace ambit::store::postgres
