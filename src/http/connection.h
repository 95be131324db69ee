#pragma once

#include <atomic>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/context.hpp>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <unordered_set>

#include "http/api.h"
#include "http/limits.h"

namespace ambit::http {

// The concrete type spares each operation the cost of Asio's type-erased default.
using Executor = boost::asio::io_context::executor_type;
using Socket = boost::asio::basic_stream_socket<boost::asio::ip::tcp, Executor>;

// Holds one unit of a count for as long as it lives.
class Seat {
 public:
  explicit Seat(std::atomic<std::size_t>& count) noexcept : count_(&count) { ++count; }

 private:
  struct Leave {
    void operator()(std::atomic<std::size_t>* count) const noexcept { --*count; }
  };
  std::unique_ptr<std::atomic<std::size_t>, Leave> count_;
};

// How other threads reach an event loop that may be gone by then.
class Mailbox {
 public:
  explicit Mailbox(boost::asio::io_context& loop) noexcept : loop_(&loop) {}

  // Runs it on the loop, unless this is closed.
  void post(std::function<void()> work);
  // Before the loop is destroyed.
  void close();

 private:
  std::mutex mutex_;
  boost::asio::io_context* loop_;
};

// One client's socket and its deadlines. It lives while it has input or output under way or
// waits for an answer, and is used only on its worker's thread.
class Connection {
 public:
  // What the connections of one thread share. It must outlive them.
  struct Shared {
    const Api* api = nullptr;
    const Limits* limits = nullptr;
    // Null for plain HTTP.
    boost::asio::ssl::context* tls = nullptr;
    std::shared_ptr<Mailbox> mailbox{};
    std::unordered_set<Connection*> open{};
  };

  static void serve(Shared& shared, Socket socket, Seat seat);
  // Says that the server has too many connections, and closes.
  static void turn_away(Shared& shared, Socket socket, Seat seat);

  virtual ~Connection() = default;

  // Closes once the request in flight, if there is one, is answered. Never destroys it at once.
  virtual void wind_down() = 0;
};

}  // namespace ambit::http
