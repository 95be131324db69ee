#include "store/routine.h"

#include <utility>

namespace ambit::store {

Routine::Routine(std::chrono::milliseconds first_pause, Step step)
    : thread_([this, first_pause, next = std::move(step)] {
        for (auto pause = first_pause; !stops_within(pause);) pause = next();
      }) {}

Routine::~Routine() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  stop_.notify_one();
  thread_.join();
}

bool Routine::stops_within(std::chrono::milliseconds pause) {
  std::unique_lock lock(mutex_);
  if (pause > std::chrono::milliseconds::zero())
    stop_.wait_for(lock, pause, [this] { return stopping_; });
  return stopping_;
}

}  // namespace ambit::store
