#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace ambit::http {

// Threads for work that may wait, behind a bounded queue. Safe from any thread.
class WorkPool {
 public:
  // `room` counts the jobs that wait or run. One owner gets half of it.
  // Yielding threads get little of a core that others want.
  WorkPool(std::size_t threads, std::size_t room, bool yielding = false);
  WorkPool(const WorkPool&) = delete;
  WorkPool& operator=(const WorkPool&) = delete;
  ~WorkPool() { stop(); }

  // Throws Refusal, with 429 or 503, if there is no room.
  void submit(const std::string& owner, std::function<void()> job);
  // For a job that some other limit has counted.
  void submit_regardless(const std::string& owner, std::function<void()> job);

  // Waits for the jobs that run. No other ever will.
  void stop();

 private:
  struct Job {
    std::string owner;
    std::function<void()> run;
  };

  void enqueue(const std::string& owner, std::function<void()> job);
  void work();

  std::size_t room_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<Job> queue_;
  std::size_t taken_ = 0;
  std::map<std::string, std::size_t> taken_by_;
  bool stopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace ambit::http
