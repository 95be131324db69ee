#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <type_traits>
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
    while (pages_.size() * kPerPage < size) add_page();
  }

  std::size_t size() const noexcept { return size_; }
  const T& operator[](std::size_t i) const noexcept {
    return pages_[i / kPerPage]->items[i % kPerPage];
  }

  // Valid until this array is copied.
  T& edit(std::size_t i) {
    const std::size_t number = i / kPerPage;
    Page& page = unshare(unshare(bundles_[number / kPerBundle])[number % kPerBundle]);
    pages_[number] = &page;
    return page.items[i % kPerPage];
  }

  // Returns its index.
  std::uint32_t append(const T& item) {
    if (size_ == pages_.size() * kPerPage) add_page();
    edit(size_) = item;
    return static_cast<std::uint32_t>(size_++);
  }
  // Appends if `i` is the size.
  void set(std::size_t i, const T& item) {
    if (i == size_) {
      append(item);
    } else {
      edit(i) = item;
    }
  }
  // The same for the default value, which it does not write where it stands already.
  void clear(std::size_t i) {
    if (i == size_) {
      if (size_ == pages_.size() * kPerPage) add_page();
      ++size_;
    }
    if ((*this)[i] != T()) edit(i) = T();
  }
  T pop_back() { return (*this)[--size_]; }

 private:
  // Items that count references are slow to copy, so they get small pages from the usual allocator.
  static constexpr bool kIsPlain = std::is_trivially_copyable_v<T>;
  static constexpr std::size_t kPerPage = kIsPlain ? std::bit_floor(kPageBytes / sizeof(T)) : 1024;
  static constexpr std::size_t kPerBundle = 32;

  struct Page {
    static void* operator new(std::size_t bytes) {
      return kIsPlain ? allocate_page() : ::operator new(bytes);
    }
    static void operator delete(void* page) noexcept {
      kIsPlain ? free_page(page) : ::operator delete(page);
    }

    std::array<T, kPerPage> items{};
  };
  using Bundle = std::array<std::shared_ptr<Page>, kPerBundle>;

  void add_page() {
    const std::size_t place = pages_.size() % kPerBundle;
    if (place == 0) bundles_.push_back(std::make_shared<Bundle>());
    std::shared_ptr<Page>& page = unshare(bundles_.back())[place];
    page = std::make_unique<Page>();
    pages_.push_back(page.get());
  }

  // Reads go through this. The bundles own the pages, so that a copy counts few references.
  std::vector<const Page*> pages_;
  std::vector<std::shared_ptr<Bundle>> bundles_;
  std::size_t size_ = 0;
};

}  // namespace ambit::engine
