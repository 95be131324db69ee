#pragma once

#include <cstdint>

namespace ambit::engine {

// Whether a line will be read again before the caches would have dropped it anyway.
enum class Reuse : std::uint8_t { kLikely, kUnlikely };

inline void prefetch(const void* address, Reuse reuse = Reuse::kLikely) noexcept {
  if (reuse == Reuse::kLikely) {
    __builtin_prefetch(address);
  } else {
    __builtin_prefetch(address, 0, 0);
  }
  // GCC takes a function that only prefetches to have no effect, and drops calls to it.
  asm volatile("");
}

}  // namespace ambit::engine
