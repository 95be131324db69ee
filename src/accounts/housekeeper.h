#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <string_view>
#include <thread>

#include "service/node.h"

namespace ambit::accounts {

// A thread for what no request brings about: it opens emergency requests, ends the access of those
// who have left the staff, and clears away sessions and rows that have run out. No expiry waits for
// it.
class Housekeeper {
 public:
  // The node must outlive it. `report` hears of the first of a run of failures.
  Housekeeper(service::Node& node, std::function<void(std::string_view)> report);
  Housekeeper(const Housekeeper&) = delete;
  Housekeeper& operator=(const Housekeeper&) = delete;
  ~Housekeeper();

 private:
  void work();
  void tend_passes();
  void sweep();

  service::Node& node_;
  std::function<void(std::string_view)> report_;
  std::mutex mutex_;
  std::condition_variable stop_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace ambit::accounts
