#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <string_view>

#include "service/node.h"
#include "store/routine.h"

namespace ambit::service {

// A thread that prunes the log to that many days. Since that reads the whole store, it waits until
// there is a day too many; of several nodes, the one that claims the work does it.
class Retention {
 public:
  // The node must outlive it. `report` hears of each failure.
  Retention(Node& node, std::chrono::days kept, std::function<void(std::string_view)> report);
  Retention(const Retention&) = delete;
  Retention& operator=(const Retention&) = delete;
  // Cuts the work short.
  ~Retention() { stopping_ = true; }

 private:
  std::chrono::milliseconds prune_if_due();
  bool is_due() const;
  bool claim(Time now);

  Node& node_;
  std::chrono::days kept_;
  std::function<void(std::string_view)> report_;
  std::atomic<bool> stopping_ = false;
  store::Routine routine_;
};

}  // namespace ambit::service
