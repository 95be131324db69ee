#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "engine/containers/paged_array.h"
#include "engine/containers/prefetch.h"

namespace ambit::engine {

// A multiset with open addressing, whose copies share pages. A Slot has `hash()` and `vacant()`,
// and is vacant by default.
template <typename Slot>
class HashTable {
 public:
  std::size_t size() const noexcept { return size_; }

  // Offers `wanted` each slot that may have this hash, and returns the first that it takes.
  template <typename Predicate>
  const Slot* find(std::uint32_t hash, Predicate wanted) const {
    for (std::size_t i = hash;; ++i) {
      const Slot& slot = slots_[i & mask_];
      if (slot.vacant()) return nullptr;
      if (wanted(slot)) return &slot;
    }
  }

  void prefetch(std::uint32_t hash, Reuse reuse) const noexcept {
    engine::prefetch(&slots_[hash & mask_], reuse);
  }

  // The slot that `wanted` takes, or else `fresh`, newly inserted. Its hash must not be changed.
  template <typename Predicate>
  Slot& find_or_insert(const Slot& fresh, Predicate wanted) {
    reserve(size_ + 1);
    std::size_t i = fresh.hash() & mask_;
    while (!slots_[i].vacant() && !wanted(slots_[i])) i = (i + 1) & mask_;
    Slot& slot = slots_.edit(i);
    if (slot.vacant()) {
      slot = fresh;
      ++size_;
    }
    return slot;
  }

  void insert(const Slot& slot) {
    find_or_insert(slot, [](const Slot&) { return false; });
  }

  // Removes the first slot that `wanted` takes, if there is one.
  template <typename Predicate>
  void erase(std::uint32_t hash, Predicate wanted) {
    std::size_t gap = hash & mask_;
    while (!slots_[gap].vacant() && !wanted(slots_[gap])) gap = (gap + 1) & mask_;
    if (slots_[gap].vacant()) return;
    // Later slots move back, so that no look-up meets a gap before its slot.
    for (std::size_t i = (gap + 1) & mask_; !slots_[i].vacant(); i = (i + 1) & mask_) {
      const Slot later = slots_[i];
      if (((i - later.hash()) & mask_) >= ((i - gap) & mask_))
        slots_.edit(std::exchange(gap, i)) = later;
    }
    slots_.edit(gap) = Slot();
    --size_;
  }

  template <typename Visit>
  void for_all(Visit visit) const {
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      if (!slots_[i].vacant()) visit(slots_[i]);
    }
  }

  // At most half of the slots are ever used: most look-ups that fail end at their first.
  void reserve(std::size_t count) {
    if (2 * count <= slots_.size()) return;
    const PagedArray<Slot> old = std::exchange(slots_, PagedArray<Slot>(std::bit_ceil(2 * count)));
    mask_ = slots_.size() - 1;
    size_ = 0;
    for (std::size_t i = 0; i < old.size(); ++i) {
      if (!old[i].vacant()) insert(old[i]);
    }
  }

 private:
  static constexpr std::size_t kFirstSlots = 1024;

  PagedArray<Slot> slots_{kFirstSlots};
  std::size_t mask_ = kFirstSlots - 1;
  std::size_t size_ = 0;
};

}  // namespace ambit::engine
