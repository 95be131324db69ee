#include "http/connection.h"

#include <fmt/format.h>

#include <array>
#include <boost/asio/post.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <chrono>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

#include "http/conversation.h"

namespace ambit::http {
namespace {

namespace asio = boost::asio;
using Clock = std::chrono::steady_clock;
using Error = boost::system::error_code;
using Phase = Conversation::Phase;
using Timer = asio::basic_waitable_timer<Clock, asio::wait_traits<Clock>, Executor>;
using TlsStream = asio::ssl::stream<Socket>;

constexpr std::size_t kReadBytes = std::size_t{16} << 10;
// Closing with input unread resets the connection, which can destroy the last reply on its way. So
// a client has this long to stop sending.
constexpr std::chrono::seconds kDrainTime{5};
// The same once the server is stopping; also how long a read has to notice that it is cancelled.
constexpr std::chrono::seconds kGraceTime{1};

// Empty if it has gone already.
std::string peer_of(const Socket::lowest_layer_type& socket) {
  Error error;
  const asio::ip::tcp::endpoint peer = socket.remote_endpoint(error);
  return error ? std::string() : peer.address().to_string();
}

template <typename Stream>
class StreamConnection final : public Connection,
                               public std::enable_shared_from_this<StreamConnection<Stream>> {
 public:
  StreamConnection(Shared& shared, Stream stream, Seat seat)
      : shared_(&shared),
        seat_(std::move(seat)),
        stream_(std::move(stream)),
        timer_(stream_.get_executor(), Clock::time_point::max()),
        anchor_(stream_.get_executor(), Clock::time_point::max()),
        conversation_(*shared.api, *shared.limits, peer_of(stream_.lowest_layer())) {
    shared_->open.insert(this);
  }
  StreamConnection(const StreamConnection&) = delete;
  StreamConnection& operator=(const StreamConnection&) = delete;
  ~StreamConnection() override { shared_->open.erase(this); }

  void start(const std::optional<Refusal>& refusal) {
    if (refusal) conversation_.refuse(*refusal);
    if constexpr (kSecure) {
      begin(Activity::kHandshake, Clock::now() + limits().handshake_time);
      stream_.async_handshake(TlsStream::server, [self = this->shared_from_this()](Error error) {
        if (!error) self->proceed();
      });
    } else {
      proceed();
    }
  }

  void wind_down() override {
    winding_down_ = true;
    conversation_.wind_down();
    if (activity_ == Activity::kRead && is_quiet()) {
      interrupt_read();
    } else if (activity_ == Activity::kHandshake || activity_ == Activity::kClose) {
      begin(activity_, std::min(deadline_, Clock::now() + kGraceTime));
    }
  }

 private:
  static constexpr bool kSecure = std::is_same_v<Stream, TlsStream>;

  enum class Activity : std::uint8_t { kHandshake, kRead, kInterruptedRead, kWait, kWrite, kClose };
  // Which part of which request is awaited. Each gets one deadline, however many reads it takes.
  using Step = std::pair<std::uint64_t, Phase>;

  const Limits& limits() const { return *shared_->limits; }

  Socket& socket() {
    if constexpr (kSecure) {
      return stream_.next_layer();
    } else {
      return stream_;
    }
  }

  // Whether no request has begun, counting bytes that are still with the kernel.
  bool is_quiet() {
    Error ignored;
    return conversation_.phase() == Phase::kIdle && socket().available(ignored) == 0;
  }

  Step awaited_step() const {
    const Step step{conversation_.requests_answered(), conversation_.phase()};
    // A client that has asked nothing yet has not earned the longer wait of an idle one.
    return step == Step{0, Phase::kIdle} ? Step{0, Phase::kHead} : step;
  }

  std::chrono::milliseconds time_for(Phase phase) const {
    if (phase == Phase::kIdle) return limits().idle_time;
    return phase == Phase::kHead ? limits().header_time : limits().body_time;
  }

  // Starts whatever comes next. Called when no input or output is under way.
  void proceed() {
    if (!conversation_.output().empty()) {
      write();
    } else if (conversation_.phase() == Phase::kWaiting) {
      wait();
    } else if (conversation_.phase() == Phase::kOver) {
      close(winding_down_ ? kGraceTime : kDrainTime);
    } else if (winding_down_ && is_quiet()) {
      close(std::nullopt);
    } else {
      read();
    }
  }

  void read() {
    const Clock::time_point now = Clock::now();
    if (const Step step = awaited_step(); step != step_) {
      step_ = step;
      step_deadline_ = now + time_for(step.second);
    } else if (now >= step_deadline_) {
      time_out();
      return;
    }
    begin(Activity::kRead, step_deadline_);
    stream_.async_read_some(asio::buffer(buffer_),
                            [self = this->shared_from_this()](Error error, std::size_t size) {
                              if (error && error != asio::error::operation_aborted) return;
                              self->conversation_.receive({self->buffer_.data(), size});
                              self->proceed();
                            });
  }

  // The other thread holds it only weakly, so that it is destroyed on its own.
  void wait() {
    begin(Activity::kWait, Clock::time_point::max());
    conversation_.begin_wait([mailbox = shared_->mailbox,
                              weak = this->weak_from_this()](std::optional<Response> response) {
      mailbox->post([weak, answer = std::move(response)] {
        const auto self = weak.lock();
        if (!self) return;
        self->anchor_.cancel();
        self->conversation_.resume(answer);
        self->proceed();
      });
    });
    anchor_.async_wait([self = this->shared_from_this()](Error /*error*/) {});
  }

  void time_out() {
    conversation_.time_out();
    if (conversation_.output().empty()) {
      close(std::nullopt);
    } else {
      write();
    }
  }

  void write() {
    begin(Activity::kWrite, Clock::now() + limits().write_time);
    asio::async_write(stream_, asio::buffer(conversation_.output()),
                      [self = this->shared_from_this()](Error error, std::size_t /*size*/) {
                        if (error) return;
                        self->conversation_.sent();
                        self->proceed();
                      });
  }

  // Tells the client that nothing follows, and for `drain_time` drops what it still sends.
  void close(std::optional<std::chrono::seconds> drain_time) {
    begin(Activity::kClose, Clock::now() + drain_time.value_or(kGraceTime));
    auto then = [self = this->shared_from_this(), drain_time](Error error) {
      std::ignore = self->socket().shutdown(Socket::shutdown_send, error);
      if (drain_time) self->drain();
    };
    if constexpr (kSecure) {
      // Sends close_notify without waiting for the client's.
      SSL_set_shutdown(stream_.native_handle(), SSL_RECEIVED_SHUTDOWN);
      stream_.async_shutdown(std::move(then));
    } else {
      then({});
    }
  }

  void drain() {
    socket().async_read_some(asio::buffer(buffer_),
                             [self = this->shared_from_this()](Error error, std::size_t /*size*/) {
                               if (!error) self->drain();
                             });
  }

  // The timer is only ever brought forward, so a busy connection does not set it for each request.
  void begin(Activity activity, Clock::time_point deadline) {
    activity_ = activity;
    deadline_ = deadline;
    if (deadline < timer_.expiry()) set_timer();
  }

  void set_timer() {
    timer_.expires_at(deadline_);
    timer_.async_wait([weak = this->weak_from_this()](Error error) {
      if (error) return;
      if (const auto self = weak.lock()) self->on_timer();
    });
  }

  void on_timer() {
    if (Clock::now() < deadline_) {
      set_timer();
      return;
    }
    timer_.expires_at(Clock::time_point::max());
    if (activity_ == Activity::kRead) {
      interrupt_read();
      return;
    }
    Error ignored;
    // A reset frees what the kernel holds for a client that does not read.
    if (activity_ == Activity::kWrite) {
      std::ignore = socket().set_option(Socket::linger(true, 0), ignored);
    }
    std::ignore = socket().close(ignored);
  }

  // A TLS read is several on the socket, and can miss being cancelled: hence the deadline.
  void interrupt_read() {
    Error ignored;
    std::ignore = socket().cancel(ignored);
    begin(Activity::kInterruptedRead, Clock::now() + kGraceTime);
  }

  Shared* shared_;
  Seat seat_;
  Stream stream_;
  Timer timer_;
  // Never expires. A wait on it keeps the connection, and its loop, alive.
  Timer anchor_;
  Conversation conversation_;
  Activity activity_ = Activity::kHandshake;
  Clock::time_point deadline_;
  Step step_{0, Phase::kOver};
  Clock::time_point step_deadline_;
  bool winding_down_ = false;
  std::array<char, kReadBytes> buffer_;
};

void start(Connection::Shared& shared, Socket socket, Seat seat,
           const std::optional<Refusal>& refusal) {
  Error ignored;
  std::ignore = socket.set_option(asio::ip::tcp::no_delay(true), ignored);
  if (shared.tls != nullptr) {
    TlsStream stream(std::move(socket), *shared.tls);
    std::make_shared<StreamConnection<TlsStream>>(shared, std::move(stream), std::move(seat))
        ->start(refusal);
  } else {
    std::make_shared<StreamConnection<Socket>>(shared, std::move(socket), std::move(seat))
        ->start(refusal);
  }
}

}  // namespace

void Mailbox::post(std::function<void()> work) {
  const std::scoped_lock lock(mutex_);
  if (loop_) asio::post(*loop_, std::move(work));
}

void Mailbox::close() {
  const std::scoped_lock lock(mutex_);
  loop_ = nullptr;
}

void Connection::serve(Shared& shared, Socket socket, Seat seat) {
  start(shared, std::move(socket), std::move(seat), std::nullopt);
}

void Connection::turn_away(Shared& shared, Socket socket, Seat seat) {
  start(shared, std::move(socket), std::move(seat),
        Refusal(Status::kUnavailable, "too_many_connections",
                fmt::format("The server has its limit of {} open connections.",
                            shared.limits->connections)));
}

}  // namespace ambit::http
