#include "http/work_pool.h"

#include <fmt/format.h>
#include <unistd.h>

#include <tuple>

#include "http/log.h"
#include "http/message.h"

namespace ambit::http {
namespace {

// On Linux, niceness is the thread's own.
void lower_own_priority() { std::ignore = nice(10); }

}  // namespace

WorkPool::WorkPool(std::size_t threads, std::size_t room, bool yielding) : room_(room) {
  threads_.reserve(threads);
  try {
    for (std::size_t i = 0; i < threads; ++i) {
      threads_.emplace_back([this, yielding] {
        if (yielding) lower_own_priority();
        work();
      });
    }
  } catch (...) {
    stop();
    throw;
  }
}

void WorkPool::submit(const std::string& owner, std::function<void()> job) {
  const std::scoped_lock lock(mutex_);
  const std::size_t share = (room_ + 1) / 2;
  if (const auto own = taken_by_.find(owner); own != taken_by_.end() && own->second >= share) {
    throw Refusal(Status::kTooManyRequests, "too_many_requests",
                  fmt::format("You have {} requests of this kind under way, the limit.", share));
  }
  if (taken_ >= room_) {
    throw Refusal(
        Status::kUnavailable, "too_busy",
        fmt::format("The server has {} requests of this kind under way, its limit.", room_));
  }
  enqueue(owner, std::move(job));
}

void WorkPool::submit_regardless(const std::string& owner, std::function<void()> job) {
  const std::scoped_lock lock(mutex_);
  enqueue(owner, std::move(job));
}

void WorkPool::enqueue(const std::string& owner, std::function<void()> job) {
  std::size_t& own = taken_by_[owner];
  queue_.push_back({owner, std::move(job)});
  ++own;
  ++taken_;
  wake_.notify_one();
}

void WorkPool::stop() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_all();
  for (std::thread& thread : threads_) thread.join();
  threads_.clear();
}

void WorkPool::work() {
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [this] { return stopping_ || !queue_.empty(); });
    if (stopping_) return;
    Job job = std::move(queue_.front());
    queue_.pop_front();
    lock.unlock();
    try {
      job.run();
    } catch (const std::exception& error) {
      log_problem("a request was lost", error.what());
    }
    job.run = nullptr;
    lock.lock();
    --taken_;
    if (--taken_by_[job.owner] == 0) taken_by_.erase(job.owner);
  }
}

}  // namespace ambit::http
