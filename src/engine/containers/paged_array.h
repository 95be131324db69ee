#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "engine/containers/page_pool.h"
#include "engine/containers/unshare.h"

namespace ambit::engine {

// An array whose copies share pages until one of them writes, so a change costs the pages that it
// touches. Different copies may be used from different threads.
template <typename T>
class PagedArray {
 public:
  PagedArray() = default;
  explicit PagedArray(std::size_t size) : size_(size) {
    while (pages_.size() * kPerPage < size) pages_.push_back(std::make_unique<Page>());
  }

  std::size_t size() const noexcept { return size_; }
  const T& operator[](std::size_t i) const noexcept {
    return pages_[i / kPerPage]->items[i % kPerPage];
  }

  // Valid until this array is copied.
  T& edit(std::size_t i) { return unshare(pages_[i / kPerPage]).items[i % kPerPage]; }

  // Returns its index.
  std::uint32_t append(const T& item) {
    if (size_ == pages_.size() * kPerPage) pages_.push_back(std::make_unique<Page>());
    edit(size_) = item;
    return static_cast<std::uint32_t>(size_++);
  }

 private:
  static constexpr std::size_t kPerPage = std::bit_floor(kPageBytes / sizeof(T));

  struct Page {
    static void* operator new(std::size_t) { return allocate_page(); }
    static void operator delete(void* page) noexcept { free_page(page); }

    std::array<T, kPerPage> items{};
  };

  std::vector<std::shared_ptr<Page>> pages_;
  std::size_t size_ = 0;
};

}  // namespace ambit::engine
