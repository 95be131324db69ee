#pragma once

#include <atomic>
#include <memory>

namespace ambit::engine {

// Copy on write: `part`, first replaced by a copy if another container shares it.
template <typename Part>
Part& unshare(std::shared_ptr<Part>& part) {
  if (part.use_count() > 1) {
    // make_shared would pass over Part's own operator new.
    if constexpr (requires { Part::operator new(sizeof(Part)); }) {
      part = std::make_unique<Part>(*part);
    } else {
      part = std::make_shared<Part>(*part);
    }
  }
  // Orders our writes after the reads of a sharer that has just let go.
#ifdef AMBIT_SANITIZED
  // TSan does not model fences. Dropping a reference acquires too, more slowly.
  std::shared_ptr<Part>(part).reset();
#else
  std::atomic_thread_fence(std::memory_order_acquire);
#endif
  return *part;
}

}  // namespace ambit::engine
