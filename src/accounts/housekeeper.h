#pragma once

#include <functional>
#include <string_view>

#include "service/node.h"
#include "store/routine.h"

namespace ambit::accounts {

// A thread for what no request brings about: it opens emergency requests, ends the access of those
// who have left the staff, and clears away sessions and rows that have run out. No expiry waits for
// it.
class Housekeeper {
 public:
  // The node must outlive it. `report` hears of the first of a run of failures.
  Housekeeper(service::Node& node, std::function<void(std::string_view)> report);

 private:
  std::chrono::milliseconds work();
  void tend_passes();
  void sweep();

  service::Node& node_;
  std::function<void(std::string_view)> report_;
  Time swept_;
  bool is_failing_ = false;
  store::Routine routine_;
};

}  // namespace ambit::accounts
