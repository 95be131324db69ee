#pragma once

#include <cstdint>

#include "engine/containers/paged_array.h"

namespace ambit::engine {

// Deals out dense numbers from 0, and those given back first, so that churn takes no memory.
class Numbers {
 public:
  std::uint32_t take() { return spare_.size() > 0 ? spare_.pop_back() : next_++; }
  // Nothing may still refer to it.
  void give_back(std::uint32_t number) { spare_.append(number); }

 private:
  PagedArray<std::uint32_t> spare_;
  std::uint32_t next_ = 0;
};

}  // namespace ambit::engine
