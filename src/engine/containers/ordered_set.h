#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <ranges>
#include <vector>

#include "engine/containers/prefetch.h"
#include "engine/containers/unshare.h"

namespace ambit::engine {

// Sorted keys in a tree of three levels, whose parts copies share until one of them writes.
template <typename Key>
class OrderedSet {
  using Chunk = std::vector<Key>;

  template <typename Part>
  struct Level {
    // None is empty.
    std::vector<std::shared_ptr<Part>> parts;
    // The last key of each.
    std::vector<Key> lasts;
  };
  using Branch = Level<Chunk>;

 public:
  // Valid until the set changes.
  class Iterator {
   public:
    using value_type = Key;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    const Key& operator*() const noexcept { return chunk()[offset_]; }
    const Key* operator->() const noexcept { return &**this; }
    Iterator& operator++() noexcept {
      if (++offset_ == chunk().size()) next_chunk();
      return *this;
    }
    Iterator operator++(int) noexcept {  // NOLINT(cert-dcl21-cpp)
      const Iterator before = *this;
      ++*this;
      return before;
    }
    bool operator==(const Iterator&) const = default;

    // The keys from here to `last`. It costs one step per chunk.
    std::size_t count_to(Iterator last) const noexcept {
      std::size_t count = last.offset_;
      for (Iterator at = *this; at.branch_ != last.branch_ || at.index_ != last.index_;
           at.next_chunk()) {
        count += at.chunk().size();
      }
      return count - offset_;
    }

   private:
    friend OrderedSet;
    Iterator(const std::shared_ptr<Branch>* branch, std::size_t index, std::size_t offset)
        : branch_(branch),
          index_(static_cast<std::uint32_t>(index)),
          offset_(static_cast<std::uint32_t>(offset)) {}

    const Chunk& chunk() const noexcept { return *(*branch_)->parts[index_]; }
    void next_chunk() noexcept {
      offset_ = 0;
      if (++index_ == (*branch_)->parts.size()) *this = Iterator(branch_ + 1, 0, 0);
    }

    const std::shared_ptr<Branch>* branch_ = nullptr;
    std::uint32_t index_ = 0;
    std::uint32_t offset_ = 0;
  };
  using Range = std::ranges::subrange<Iterator>;

  bool empty() const noexcept { return root_.parts.empty(); }
  Iterator begin() const noexcept { return {root_.parts.data(), 0, 0}; }
  Iterator end() const noexcept { return {root_.parts.data() + root_.parts.size(), 0, 0}; }

  // The first key that is not `before`, which must hold for a prefix of the keys.
  template <typename Predicate>
  Iterator seek(Predicate before) const {
    const std::size_t top = partition_point(root_.lasts, before);
    if (top == root_.parts.size()) return end();
    const Branch& branch = *root_.parts[top];
    const std::size_t index = partition_point(branch.lasts, before);
    return {&root_.parts[top], index, partition_point(*branch.parts[index], before)};
  }
  Iterator lower_bound(const Key& key) const {
    return seek([&](const Key& other) { return other < key; });
  }

  // `key` must come after all that are here.
  void append(const Key& key) {
    const bool needs_chunk =
        empty() || root_.parts.back()->parts.back()->size() >= std::size_t{kChunkKeys};
    if (empty() ||
        (needs_chunk && root_.parts.back()->parts.size() >= std::size_t{kBranchChunks})) {
      root_.parts.push_back(std::make_shared<Branch>());
      root_.lasts.push_back(key);
    }
    Branch& branch = unshare(root_.parts.back());
    if (needs_chunk) {
      branch.parts.push_back(std::make_shared<Chunk>());
      branch.parts.back()->reserve(kChunkKeys);
      branch.lasts.push_back(key);
    }
    unshare(branch.parts.back()).push_back(key);
    root_.lasts.back() = branch.lasts.back() = key;
  }

  // Does nothing if it is here already.
  void insert(const Key& key) {
    const Iterator place = lower_bound(key);
    if (place == end() || *place != key) insert(place, key);
  }
  // Before `place`, which must keep the order.
  void insert(Iterator place, const Key& key) {
    if (place == end()) return append(key);
    edit(place, [&](Chunk& chunk) { chunk.insert(chunk.begin() + place.offset_, key); });
  }

  // Does nothing if it is not here.
  void erase(const Key& key) {
    const Iterator place = lower_bound(key);
    if (place != end() && *place == key) erase(place);
  }
  void erase(Iterator place) {
    edit(place, [&](Chunk& chunk) { chunk.erase(chunk.begin() + place.offset_); });
  }

 private:
  // A part splits at twice its size, and goes when it is empty.
  static constexpr std::ptrdiff_t kChunkKeys = 512;
  static constexpr std::ptrdiff_t kBranchChunks = 64;

  template <typename Predicate>
  static std::size_t partition_point(const std::vector<Key>& keys, Predicate before) {
    return static_cast<std::size_t>(std::ranges::partition_point(keys, before) - keys.begin());
  }
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): callers pass no temporary
  static const std::vector<Key>& keys_of(const Chunk& chunk) { return chunk; }
  static const std::vector<Key>& keys_of(const Branch& branch) { return branch.lasts; }

  template <typename Item>
  static std::vector<Item> take_half(std::vector<Item>& items) {
    const auto middle = items.begin() + std::ssize(items) / 2;
    std::vector<Item> half(middle, items.end());
    items.erase(middle, items.end());
    return half;
  }
  static Branch take_half(Branch& branch) {
    return {take_half(branch.parts), take_half(branch.lasts)};
  }

  // Changes the level's part, and then splits or drops it if need be.
  template <typename Part, typename Change>
  static void edit(Level<Part>& level, std::ptrdiff_t index, std::ptrdiff_t usual_size,
                   Change change) {
    const auto slot = level.parts.begin() + index;
    const auto last = level.lasts.begin() + index;
    Part& part = unshare(*slot);
    change(part);
    if (keys_of(part).empty()) {
      level.parts.erase(slot);
      level.lasts.erase(last);
      return;
    }
    *last = keys_of(part).back();
    if (std::ssize(keys_of(part)) < 2 * usual_size) return;
    level.parts.insert(slot + 1, std::make_shared<Part>(take_half(part)));
    level.lasts.insert(last, keys_of(part).back());
  }
  template <typename Change>
  void edit(Iterator place, Change change) {
    // Copying the branch counts a reference to each chunk, and would wait for each in turn.
    if (place.branch_->use_count() > 1) {
      for (const std::shared_ptr<Chunk>& chunk : (*place.branch_)->parts) prefetch(chunk.get());
    }
    edit(root_, place.branch_ - root_.parts.data(), kBranchChunks,
         [&](Branch& branch) { edit(branch, place.index_, kChunkKeys, change); });
  }

  Level<Branch> root_;
};

}  // namespace ambit::engine
