#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <memory>
#include <ranges>
#include <vector>

#include "engine/containers/unshare.h"

namespace ambit::engine {

// Sorted keys in chunks, which copies share until one of them writes.
template <typename Key>
class OrderedSet {
  using Chunk = std::vector<Key>;

 public:
  // Valid until the set changes.
  class Iterator {
   public:
    using value_type = Key;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    const Key& operator*() const noexcept { return (**chunk_)[offset_]; }
    const Key* operator->() const noexcept { return &**this; }
    Iterator& operator++() noexcept {
      if (++offset_ == (*chunk_)->size()) *this = Iterator(chunk_ + 1, 0);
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
      for (const auto* chunk = chunk_; chunk != last.chunk_; ++chunk) count += (*chunk)->size();
      return count - offset_;
    }

   private:
    friend OrderedSet;
    Iterator(const std::shared_ptr<Chunk>* chunk, std::size_t offset)
        : chunk_(chunk), offset_(offset) {}

    const std::shared_ptr<Chunk>* chunk_ = nullptr;
    std::size_t offset_ = 0;
  };
  using Range = std::ranges::subrange<Iterator>;

  Iterator begin() const noexcept { return {chunks_.data(), 0}; }
  Iterator end() const noexcept { return {chunks_.data() + chunks_.size(), 0}; }

  // The first key that is not `before`, which must hold for a prefix of the keys.
  template <typename Predicate>
  Iterator seek(Predicate before) const {
    const std::size_t index = partition_point(lasts_, before);
    if (index == chunks_.size()) return end();
    return {&chunks_[index], partition_point(*chunks_[index], before)};
  }
  Iterator lower_bound(const Key& key) const {
    return seek([&](const Key& other) { return other < key; });
  }

  // `key` must come after all that are here.
  void append(const Key& key) {
    if (chunks_.empty() || chunks_.back()->size() >= kChunkKeys) {
      chunks_.push_back(std::make_shared<Chunk>());
      chunks_.back()->reserve(kChunkKeys);
      lasts_.push_back(key);
    }
    unshare(chunks_.back()).push_back(key);
    lasts_.back() = key;
  }

  // Does nothing if it is here already.
  void insert(const Key& key) {
    const Iterator place = lower_bound(key);
    if (place == end()) return append(key);
    if (*place == key) return;
    const auto index = place.chunk_ - chunks_.data();
    Chunk& chunk = unshare(chunks_[static_cast<std::size_t>(index)]);
    chunk.insert(chunk.begin() + static_cast<std::ptrdiff_t>(place.offset_), key);
    if (chunk.size() < 2 * kChunkKeys) return;
    const auto middle = chunk.begin() + kChunkKeys;
    chunks_.insert(chunks_.begin() + index + 1, std::make_shared<Chunk>(middle, chunk.end()));
    chunk.erase(middle, chunk.end());
    lasts_.insert(lasts_.begin() + index, chunk.back());
  }

 private:
  static constexpr std::size_t kChunkKeys = 512;

  template <typename Predicate>
  static std::size_t partition_point(const std::vector<Key>& keys, Predicate before) {
    return static_cast<std::size_t>(std::ranges::partition_point(keys, before) - keys.begin());
  }

  // None is empty.
  std::vector<std::shared_ptr<Chunk>> chunks_;
  // The last key of each.
  std::vector<Key> lasts_;
};

}  // namespace ambit::engine
