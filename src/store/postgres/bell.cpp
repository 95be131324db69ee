#include "store/postgres/bell.h"

#include <algorithm>
#include <thread>
#include <utility>

namespace ambit::store::postgres {
namespace {

constexpr std::chrono::milliseconds kPollWhileListening{100};
constexpr std::chrono::milliseconds kPollWhileDeaf{10};
// So that under a run of changes a node reads several at once, and costs the database less.
constexpr std::chrono::milliseconds kLeastBetweenRings{2};
constexpr std::chrono::seconds kListenRetry{1};
// The URL's host may come to be another.
constexpr std::chrono::minutes kPoolerRetry{10};

}  // namespace

Bell::Bell(Options options, std::uint64_t own)
    : options_(std::move(options)), own_(std::to_string(own)) {}

void Bell::wait() {
  std::this_thread::sleep_until(last_rung_ + kLeastBetweenRings);
  hear();
  last_rung_ = Connection::Clock::now();
}

void Bell::hear() try {
  const Connection::Clock::time_point start = Connection::Clock::now();
  // Having begun to listen, it returns at once: the caller must read what came before.
  if (!connection_)
    return start >= next_attempt_ ? listen() : std::this_thread::sleep_for(kPollWhileDeaf);
  for (auto left = kPollWhileListening; left.count() > 0;) {
    if (std::ranges::any_of(connection_->notifications(left),
                            [&](const std::string& sender) { return sender != own_; }))
      return;
    left = kPollWhileListening -
           std::chrono::ceil<std::chrono::milliseconds>(Connection::Clock::now() - start);
  }
} catch (const Error&) {
  connection_.reset();
  next_attempt_ = Connection::Clock::now() + kListenRetry;
}

void Bell::listen() {
  connection_ = std::make_unique<Connection>(options_);
  if (connection_->is_pooled()) {
    connection_.reset();
    next_attempt_ = Connection::Clock::now() + kPoolerRetry;
  } else {
    connection_->run("LISTEN ambit");
  }
}

}  // namespace ambit::store::postgres
