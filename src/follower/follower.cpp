#include "follower/follower.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "engine/state.h"
#include "model/clock.h"

namespace ambit::follower {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;

constexpr milliseconds kPollPause{50};
constexpr milliseconds kLongestPause{500};
constexpr seconds kLongestWait{2};
// Beyond the wait, after which a connection counts as dead, and another is tried.
constexpr seconds kGrace{5};
constexpr seconds kPageTimeout{60};
// In case nobody takes them.
constexpr std::size_t kKeptReports = 100;

// While two threads share a table of open files, Linux counts references in every call on a file.
// That costs a broker a twentieth of its rate. If this fails, only that is lost.
void take_own_file_table() noexcept { close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_UNSHARE); }

}  // namespace

Follower::Follower(Source source, milliseconds max_staleness)
    : source_(std::move(source)),
      max_staleness_(max_staleness),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

void Follower::await_first_try(seconds patience) {
  std::unique_lock lock(mutex_);
  reported_.wait_for(lock, patience, [this] { return !reports_.empty(); });
}

const service::Version* Follower::last_known() {
  if (newest_ != held_.get()) {
    const std::scoped_lock lock(mutex_);
    held_ = published_;
    ++serial_;
  }
  return held_.get();
}

const service::Version* Follower::current() {
  // Read first: the version is then at least as new as the time says.
  const std::chrono::nanoseconds confirmed = confirmed_;
  return confirmed.count() != 0 && since_boot() - confirmed <= max_staleness_ ? last_known()
                                                                              : nullptr;
}

std::vector<Report> Follower::take_reports() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(reports_, {});
}

void Follower::report(Report report) {
  const std::scoped_lock lock(mutex_);
  if (reports_.size() < kKeptReports) reports_.push_back(std::move(report));
  reported_.notify_all();
}

void Follower::publish(std::shared_ptr<const service::Version> version,
                       std::chrono::nanoseconds asked) {
  {
    const std::scoped_lock lock(mutex_);
    published_.swap(version);
    newest_ = published_.get();
  }
  confirmed_ = asked;
}

void Follower::run(const std::stop_token& stop) {
  take_own_file_table();
  while (!stop.stop_requested()) {
    const milliseconds pause = step(stop);
    std::unique_lock lock(mutex_);
    reported_.wait_for(lock, stop, pause, [] { return false; });
  }
  // The numbers of its files mean others on any other thread.
  client_.reset();
}

milliseconds Follower::step(const std::stop_token& stop) try {
  FeedClient& client = client_ ? *client_ : client_.emplace(source_, stop);
  // A reply vouches only for the time of its request, so the lag reaches twice the wait.
  const seconds wait = std::min(kLongestWait, std::chrono::floor<seconds>(max_staleness_ / 4));
  const std::chrono::nanoseconds asked = since_boot();
  service::FeedPage page = is_in_step_ ? client.fetch(copy_.cursor(), wait, wait + kGrace)
                                       : client.fetch(copy_.cursor(), {}, kPageTimeout);
  const bool is_quiet = page.edits.empty() && is_in_step_;
  Copy copy = std::exchange(copy_, {});
  const std::shared_ptr<const service::Version> version = copy.take(std::move(page));
  if (!copy.is_far_behind()) copy_ = std::move(copy);
  is_in_step_ = version != nullptr;
  if (!version) return {};

  const bool is_first = newest_ == nullptr;
  publish(version, asked);
  // The load may have taken longer than it may lag.
  if (since_boot() - asked > max_staleness_) is_in_step_ = false;
  if (is_first || !fault_.empty()) {
    report({false, fmt::format("following the server, with {} entities at revision {}",
                               version->snapshot.state().entities.size(), version->revision)});
  }
  fault_.clear();
  retry_ = {};
  return is_quiet && since_boot() - asked < kPollPause ? kPollPause : milliseconds();
} catch (const std::exception& error) {
  const bool is_lost = dynamic_cast<const LostPlace*>(&error) != nullptr;
  if (is_lost) copy_ = {};
  is_in_step_ = false;
  if (std::exchange(fault_, error.what()) != error.what()) {
    report({true, is_lost ? fmt::format("loading all facts again, after `{}`", fault_)
                          : "cannot follow the server: " + fault_});
  }
  return retry_ = std::clamp(2 * retry_, kPollPause, kLongestPause);
}

}  // namespace ambit::follower
