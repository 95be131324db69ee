// Keeps a copy of a server's facts and tokens in another program, from a thread of its own.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "follower/copy.h"
#include "follower/feed_client.h"

namespace ambit::follower {

struct Report {
  bool is_fault = false;
  std::string text;
};

// All its functions are for one thread, and only `await_first_try` waits.
class Follower {
 public:
  Follower(Source source, std::chrono::milliseconds max_staleness);
  Follower(const Follower&) = delete;
  Follower& operator=(const Follower&) = delete;

  // Until it has loaded or failed to, but no longer than that.
  void await_first_try(std::chrono::seconds patience);

  // Null until the first load. It lasts until the next call of either.
  const service::Version* last_known();
  // Null too once it lags by more than it may. Nothing must then be allowed.
  const service::Version* current();
  // It grows whenever those two give another version.
  std::uint64_t serial() const noexcept { return serial_; }

  // What happened since the last call.
  std::vector<Report> take_reports();

 private:
  void run(const std::stop_token& stop);
  std::chrono::milliseconds step(const std::stop_token& stop);
  void publish(std::shared_ptr<const service::Version> version, std::chrono::nanoseconds asked);
  void report(Report report);

  const Source source_;
  const std::chrono::milliseconds max_staleness_;

  // The caller's.
  std::shared_ptr<const service::Version> held_;
  std::uint64_t serial_ = 0;

  std::mutex mutex_;
  std::condition_variable_any reported_;
  std::shared_ptr<const service::Version> published_;
  std::vector<Report> reports_;
  std::atomic<const service::Version*> newest_ = nullptr;
  // By `since_boot`: just before it last asked and got all that the store had.
  std::atomic<std::chrono::nanoseconds> confirmed_{};

  // The thread's.
  std::optional<FeedClient> client_;
  Copy copy_;
  bool is_in_step_ = false;
  std::string fault_;
  std::chrono::milliseconds retry_{};
  std::jthread thread_;
};

}  // namespace ambit::follower
