#include "cli/progress_line.h"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <tuple>

namespace ambit::cli {
namespace {

constexpr std::chrono::milliseconds kInterval{300};
constexpr const char* kClearLine = "\r\x1b[K";

}  // namespace

ProgressLine::ProgressLine() {
  if (isatty(STDERR_FILENO) != 0) drawer_ = std::thread([this] { draw(); });
}

void ProgressLine::report(std::string_view stage, std::size_t done, std::size_t total) {
  const std::scoped_lock lock(mutex_);
  text_ = stage;
  if (done > 0) text_ += fmt::format(": {}", done);
  if (done > 0 && total > 0) text_ += fmt::format(" of {}", total);
}

store::Progress ProgressLine::listener() {
  return [this](std::string_view stage, std::size_t done, std::size_t total) {
    report(stage, done, total);
  };
}

void ProgressLine::finish() noexcept {
  {
    const std::scoped_lock lock(mutex_);
    finished_ = true;
  }
  wake_.notify_one();
  if (drawer_.joinable()) drawer_.join();
}

void ProgressLine::draw() {
  const auto start = std::chrono::steady_clock::now();
  bool drawn = false;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, kInterval, [this] { return finished_; })) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    const std::string line = fmt::format("{}{} ({:.0f} s)", kClearLine,
                                         text_.empty() ? "Working" : text_, spent.count());
    // A terminal that is paused must not pause the work, which may hold the store's lock.
    lock.unlock();
    std::ignore = std::fputs(line.c_str(), stderr);
    drawn = true;
    lock.lock();
  }
  if (drawn) std::ignore = std::fputs(kClearLine, stderr);
}

}  // namespace ambit::cli
