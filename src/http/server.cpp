#include "http/server.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/steady_timer.hpp>
#include <cerrno>
#include <csignal>
#include <deque>
#include <stdexcept>
#include <system_error>
#include <thread>
#include <utility>

#include "http/connection.h"
#include "http/log.h"

namespace ambit::http {
namespace {

namespace asio = boost::asio;
using Error = boost::system::error_code;
using Tcp = asio::ip::tcp;

// Past the limit on connections, this many at a time are told so. Further ones are just closed.
constexpr std::size_t kTurnedAway = 256;
// So that a flood of connections cannot keep the listener from seeing a signal.
constexpr int kAcceptsInARow = 4096;
constexpr std::chrono::milliseconds kAcceptPause{50};
constexpr std::chrono::minutes kAcceptLogInterval{1};

void raise_open_file_limit(const ServerSettings& settings) {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  const rlimit raised{files.rlim_max, files.rlim_max};
  if (setrlimit(RLIMIT_NOFILE, &raised) == 0) files = raised;
  // An event loop takes three, and the rest of the process a few.
  const std::size_t wanted = settings.limits.connections + kTurnedAway + 3 * settings.threads + 32;
  if (files.rlim_cur >= wanted) return;
  log_problem(fmt::format("{} connections need {} open files", settings.limits.connections, wanted),
              fmt::format("the limit is {}, past which new connections wait", files.rlim_cur));
}

// Runs until it is stopped or out of work. What a handler throws costs only its own connection.
void run_loop(asio::io_context& loop) {
  while (!loop.stopped()) {
    try {
      loop.run();
    } catch (const std::exception& error) {
      log_problem("a connection failed", error.what());
    }
  }
}

// A thread, its event loop and its connections. Its methods are for the listener's thread.
class Worker {
 public:
  using Greeting = void (*)(Connection::Shared&, Socket, Seat);

  // `on_done` is called on the worker's thread, as it ends.
  Worker(Connection::Shared shared, std::function<void()> on_done) : shared_(std::move(shared)) {
    shared_.mailbox = std::make_shared<Mailbox>(loop_);
    thread_ = std::thread([this, done = std::move(on_done)] {
      run_loop(loop_);
      done();
    });
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  // Drops the connections that remain.
  ~Worker() {
    shared_.mailbox->close();
    loop_.stop();
    thread_.join();
  }

  void adopt(Tcp protocol, int descriptor, Seat seat, Greeting greet) {
    asio::post(loop_, [this, protocol, descriptor, held = std::move(seat), greet]() mutable {
      Socket socket(loop_.get_executor());
      Error error;
      if (socket.assign(protocol, descriptor, error)) {
        ::close(descriptor);
      } else {
        greet(shared_, std::move(socket), std::move(held));
      }
    });
  }

  // The thread ends with its last connection.
  void wind_down() {
    asio::post(loop_, [this] {
      for (Connection* connection : shared_.open) connection->wind_down();
    });
    keep_running_.reset();
  }

 private:
  Connection::Shared shared_;
  // Other threads only post to it, so its sockets need no locks.
  asio::io_context loop_{BOOST_ASIO_CONCURRENCY_HINT_UNSAFE_IO};
  asio::executor_work_guard<Executor> keep_running_{loop_.get_executor()};
  std::thread thread_;
};

}  // namespace

class Server::Listener {
 public:
  explicit Listener(ServerSettings settings) : settings_(std::move(settings)) {
    if (settings_.tls) tls_.emplace(load_tls_context(*settings_.tls).release());
    try {
      listen();
    } catch (const boost::system::system_error& error) {
      throw std::runtime_error(fmt::format("cannot listen on {}: {}", settings_.listen.to_string(),
                                           error.code().message()));
    }
    raise_open_file_limit(settings_);
  }

  Address address() const { return {settings_.listen.host, endpoint_.port()}; }
  bool listens_on_every_interface() const { return endpoint_.address().is_unspecified(); }
  bool listens_on_loopback() const { return endpoint_.address().is_loopback(); }

  void run(const Api& api, const std::function<void()>& on_ready) {
    // They end with this call however it ends, and so before `api` does.
    std::deque<Worker> workers;
    workers_ = &workers;
    const Connection::Shared shared{&api, &settings_.limits, tls_ ? &*tls_ : nullptr};
    for (std::size_t i = 0; i < settings_.threads; ++i) {
      workers.emplace_back(shared, [this] { asio::post(loop_, [this] { on_worker_done(); }); });
    }
    signals_.async_wait([this, &api](Error /*error*/, int /*signal*/) { drain(api); });
    await_connections();
    on_ready();
    run_loop(loop_);
    workers_ = nullptr;
  }

 private:
  void listen() {
    Tcp::resolver resolver(loop_);
    const auto found =
        resolver.resolve(settings_.listen.host, std::to_string(settings_.listen.port),
                         Tcp::resolver::numeric_service);
    // Of a name's addresses, such as localhost's two, IPv4 is the one that every client tries.
    const auto ipv4 = std::ranges::find_if(
        found, [](const auto& entry) { return entry.endpoint().address().is_v4(); });
    const Tcp::endpoint wanted = (ipv4 != found.end() ? ipv4 : found.begin())->endpoint();
    acceptor_.open(wanted.protocol());
    acceptor_.set_option(Tcp::acceptor::reuse_address(true));
    acceptor_.bind(wanted);
    acceptor_.listen();
    acceptor_.non_blocking(true);
    endpoint_ = acceptor_.local_endpoint();
  }

  void await_connections() {
    acceptor_.async_wait(Tcp::acceptor::wait_read, [this](Error /*error*/) {
      if (!acceptor_.is_open()) return;
      if (accept_waiting()) {
        await_connections();
        return;
      }
      // The socket stays readable, so trying again at once would spin.
      pause_.expires_after(kAcceptPause);
      pause_.async_wait([this](Error /*error*/) { await_connections(); });
    });
  }

  // False if the process or the system lacks something, such as a file descriptor.
  bool accept_waiting() noexcept {
    try {
      for (int i = 0; i < kAcceptsInARow; ++i) {
        const int descriptor = accept4(acceptor_.native_handle(), nullptr, nullptr, SOCK_CLOEXEC);
        if (descriptor >= 0) {
          hand_over(descriptor);
        } else if (errno == EAGAIN) {
          break;
        } else if (errno != ECONNABORTED && errno != EINTR) {
          throw std::system_error(errno, std::generic_category());
        }
      }
      return true;
    } catch (const std::exception& error) {
      if (const auto now = std::chrono::steady_clock::now(); now >= next_accept_log_) {
        next_accept_log_ = now + kAcceptLogInterval;
        log_problem("cannot accept a connection for now", error.what());
      }
      return false;
    }
  }

  void hand_over(int descriptor) {
    Worker& worker = (*workers_)[accepted_++ % workers_->size()];
    if (serving_ < settings_.limits.connections) {
      worker.adopt(endpoint_.protocol(), descriptor, Seat(serving_), Connection::serve);
    } else if (turning_away_ < kTurnedAway) {
      worker.adopt(endpoint_.protocol(), descriptor, Seat(turning_away_), Connection::turn_away);
    } else {
      ::close(descriptor);
    }
  }

  void drain(const Api& api) {
    signals_.async_wait([this](Error /*error*/, int /*signal*/) { loop_.stop(); });
    api.drain();
    if (settings_.limits.drain_time.count() == 0) return wind_down(api);
    log_notice("draining");
    stop_timer_.expires_after(settings_.limits.drain_time);
    stop_timer_.async_wait([this, &api](Error /*error*/) { wind_down(api); });
  }

  void wind_down(const Api& api) {
    stop_timer_.expires_after(settings_.limits.stop_time);
    stop_timer_.async_wait([this](Error /*error*/) { loop_.stop(); });
    // To their clients, connections that the kernel holds for us are already open.
    accept_waiting();
    acceptor_.close();
    for (Worker& worker : *workers_) worker.wind_down();
    api.wind_down();
  }

  void on_worker_done() {
    if (++workers_done_ == settings_.threads) loop_.stop();
  }

  ServerSettings settings_;
  std::optional<asio::ssl::context> tls_;
  std::atomic<std::size_t> serving_ = 0;
  std::atomic<std::size_t> turning_away_ = 0;

  asio::io_context loop_{1};
  asio::signal_set signals_{loop_, SIGTERM, SIGINT};
  Tcp::acceptor acceptor_{loop_};
  Tcp::endpoint endpoint_;
  asio::steady_timer pause_{loop_};
  asio::steady_timer stop_timer_{loop_};
  std::chrono::steady_clock::time_point next_accept_log_;

  std::deque<Worker>* workers_ = nullptr;
  std::size_t accepted_ = 0;
  std::size_t workers_done_ = 0;
};

Server::Server(const ServerSettings& settings) : listener_(std::make_unique<Listener>(settings)) {}

Server::~Server() = default;

Address Server::address() const { return listener_->address(); }

bool Server::listens_on_every_interface() const { return listener_->listens_on_every_interface(); }

bool Server::listens_on_loopback() const { return listener_->listens_on_loopback(); }

void Server::run(const Api& api, const std::function<void()>& on_ready) {
  listener_->run(api, on_ready);
}

}  // namespace ambit::http
