#include "http/watcher.h"

#include <fmt/format.h>

#include <utility>

#include "http/limits.h"
#include "http/log.h"
#include "http/message.h"

namespace ambit::http {
namespace {

// How often the revision is compared, while anyone waits for a change.
constexpr std::chrono::milliseconds kFollowerTick{5};
// Between two readings of the log, so that a flood of wrong tokens cannot keep writes from it.
constexpr std::chrono::milliseconds kCatchUpPause{2};

void call_each(const std::vector<std::function<void()>>& functions) {
  for (const std::function<void()>& function : functions) {
    try {
      function();
    } catch (const std::exception& error) {
      log_problem("a request was lost", error.what());
    }
  }
}

void read_log(service::Node& node, const std::vector<service::Doubt>& doubts) {
  try {
    node.latest(doubts);
  } catch (const std::exception& error) {
    // The requests are judged on the state that there is. `/readyz` tells of a lasting fault.
    if (!node.fault()) log_problem("the log cannot be read", error.what());
  }
}

}  // namespace

Watcher::Watcher(service::Node& node) : node_(node), thread_([this] { watch(); }) {}

Watcher::~Watcher() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Watcher::after_catching_up(service::Doubt doubt, std::function<void()> then) {
  const std::scoped_lock lock(mutex_);
  doubts_.push_back(std::move(doubt));
  catching_up_.push_back(std::move(then));
  wake_.notify_one();
}

void Watcher::after_change(std::string revision, Clock::time_point deadline,
                           std::function<void()> then) {
  const std::scoped_lock lock(mutex_);
  if (followers_.size() >= kFollowers) {
    throw Refusal(Status::kUnavailable, "too_busy",
                  fmt::format("{} followers are waiting for a change, the limit.", kFollowers));
  }
  followers_.push_back({std::move(revision), deadline, std::move(then)});
  wake_.notify_one();
}

void Watcher::release_followers() {
  const std::scoped_lock lock(mutex_);
  released_ = true;
  wake_.notify_one();
}

std::vector<std::function<void()>> Watcher::take_due_followers() {
  const std::shared_ptr<const service::Version> version = node_.current();
  const Clock::time_point time = Clock::now();
  std::vector<std::function<void()>> due;
  for (Follower& follower : followers_) {
    if (released_ || time >= follower.deadline || follower.revision != version->revision)
      due.push_back(std::exchange(follower.then, nullptr));
  }
  std::erase_if(followers_, [](const Follower& follower) { return !follower.then; });
  return due;
}

void Watcher::watch() {
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [this] { return stopping_ || !catching_up_.empty() || !followers_.empty(); });
    wake_.wait_for(lock, kFollowerTick, [this] { return stopping_ || !catching_up_.empty(); });
    if (stopping_) return;
    const std::vector<std::function<void()>> due = take_due_followers();
    const std::vector<std::function<void()>> catching_up = std::exchange(catching_up_, {});
    const std::vector<service::Doubt> doubts = std::exchange(doubts_, {});
    lock.unlock();
    call_each(due);
    if (!catching_up.empty()) {
      read_log(node_, doubts);
      call_each(catching_up);
      std::this_thread::sleep_for(kCatchUpPause);
    }
    lock.lock();
  }
}

}  // namespace ambit::http
