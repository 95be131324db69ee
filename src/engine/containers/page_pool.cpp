#include "engine/containers/page_pool.h"

#include <sys/mman.h>

#include <bit>
#include <cstdint>
#include <map>
#include <mutex>
#include <new>

namespace ambit::engine {
namespace {

constexpr std::size_t kBlockBytes = std::size_t{2} << 20;
constexpr std::uint32_t kAllFree = UINT32_MAX;
static_assert(kBlockBytes / kPageBytes == 32);

std::size_t offset_in_block(const char* address) {
  return reinterpret_cast<std::uintptr_t>(address) % kBlockBytes;
}

char* map_block() {
  void* mapped =
      mmap(nullptr, 2 * kBlockBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  char* start = static_cast<char*>(mapped);
  const std::size_t before = kBlockBytes - offset_in_block(start);
  char* block = start + before;
  munmap(start, before);
  if (before < kBlockBytes) munmap(block + kBlockBytes, kBlockBytes - before);
#ifdef MADV_HUGEPAGE
  madvise(block, kBlockBytes, MADV_HUGEPAGE);
#endif
  return block;
}

class Pool {
 public:
  // Never destroyed: a snapshot in a static variable may outlive any static of ours.
  static Pool& instance() {
    static auto* const pool = new Pool();
    return *pool;
  }

  char* take() {
    const std::scoped_lock lock(mutex_);
    if (open_.empty()) open_.emplace(map_block(), kAllFree);
    auto& [block, free] = *open_.begin();
    char* page = block + static_cast<std::size_t>(std::countr_zero(free)) * kPageBytes;
    free &= free - 1;
    if (free == 0) full_.insert(open_.extract(open_.begin()));
    return page;
  }

  void give_back(char* page) noexcept {
    const std::scoped_lock lock(mutex_);
    const std::size_t offset = offset_in_block(page);
    char* block = page - offset;
    open_.insert(full_.extract(block));
    const auto entry = open_.find(block);
    entry->second |= 1U << (offset / kPageBytes);
    if (entry->second == kAllFree && open_.size() > 1) {
      munmap(block, kBlockBytes);
      open_.erase(entry);
    }
  }

 private:
  std::mutex mutex_;
  // Each block, with a bit for each of its free pages.
  std::map<char*, std::uint32_t> open_;
  std::map<char*, std::uint32_t> full_;
};

// The sanitizers see only what comes from the ordinary allocator.
#ifdef AMBIT_SANITIZED
constexpr bool kPooled = false;
#else
constexpr bool kPooled = true;
#endif
constexpr std::align_val_t kCacheLine{64};

}  // namespace

void* allocate_page() {
  return kPooled ? Pool::instance().take() : ::operator new(kPageBytes, kCacheLine);
}

void free_page(void* page) noexcept {
  if (kPooled) {
    Pool::instance().give_back(static_cast<char*>(page));
  } else {
    ::operator delete(page, kCacheLine);
  }
}

}  // namespace ambit::engine
