#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

#include "store/store.h"

namespace ambit::cli {

// If standard error is a terminal and the work takes long, one line there says how far it is.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { finish(); }

  void report(std::string_view stage, std::size_t done = 0, std::size_t total = 0);
  // Calls `report`, and must not outlive this.
  store::Progress listener();
  // Clears the line for good. It comes before anything else is printed.
  void finish() noexcept;

 private:
  void draw();

  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  std::string text_;
  std::thread drawer_;
};

}  // namespace ambit::cli
