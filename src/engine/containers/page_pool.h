// Memory for the indexes. It comes in huge pages where the system has them: at a million entities,
// a look-up would otherwise miss the TLB as well as the cache.
#pragma once

#include <cstddef>

namespace ambit::engine {

inline constexpr std::size_t kPageBytes = std::size_t{64} << 10;

// Both are safe from any thread. A page is aligned to a cache line. Throws std::bad_alloc.
void* allocate_page();
void free_page(void* page) noexcept;

}  // namespace ambit::engine
