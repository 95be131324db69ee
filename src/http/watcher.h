#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "service/node.h"

namespace ambit::http {

// One thread for all the requests that wait for the log. Safe from any thread. Each `then` is
// called once, on that thread, unless this is destroyed first.
class Watcher {
 public:
  using Clock = std::chrono::steady_clock;

  // The node must outlive it.
  explicit Watcher(service::Node& node);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  ~Watcher();

  // Once the node has read all that is in the log now, or has failed to. Many share one reading.
  void after_catching_up(service::Doubt doubt, std::function<void()> then);
  // Once the node's revision is another, or at the deadline. Throws Refusal past kFollowers.
  void after_change(std::string revision, Clock::time_point deadline, std::function<void()> then);
  // From now on, nobody waits for a change.
  void release_followers();

 private:
  struct Follower {
    std::string revision;
    Clock::time_point deadline;
    std::function<void()> then;
  };

  void watch();
  std::vector<std::function<void()>> take_due_followers();

  service::Node& node_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::vector<std::function<void()>> catching_up_;
  std::vector<service::Doubt> doubts_;
  std::vector<Follower> followers_;
  bool released_ = false;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace ambit::http
