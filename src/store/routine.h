#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace ambit::store {

// A thread that takes one step again and again, until this is destroyed.
class Routine {
 public:
  // It returns the pause before the next, and must not throw.
  using Step = std::function<std::chrono::milliseconds()>;

  Routine(std::chrono::milliseconds first_pause, Step step);
  Routine(const Routine&) = delete;
  Routine& operator=(const Routine&) = delete;
  // Waits for a step that is under way.
  ~Routine();

 private:
  bool stops_within(std::chrono::milliseconds pause);

  std::mutex mutex_;
  std::condition_variable stop_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace ambit::store
