#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

namespace ambit::naive {

// SplitMix64. The standard distributions differ between libraries, and a seed must mean the same
// world everywhere. For that reason too, never draw twice among the arguments of one call or the
// operands of one `+`: compilers evaluate them in different orders.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }

  std::size_t below(std::size_t bound) { return bound == 0 ? 0 : next() % bound; }
  // Both ends included.
  std::size_t between(std::size_t least, std::size_t most) {
    return least + below(most - least + 1);
  }
  bool percent(std::size_t chance) { return below(100) < chance; }

  // Throws std::out_of_range if there is nothing to pick.
  template <typename Item>
  const Item& pick(const std::vector<Item>& items) {
    return items.at(below(items.size()));
  }
  template <typename Item>
  Item one_of(std::initializer_list<Item> items) {
    return items.begin()[below(items.size())];
  }

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

  // Distinct items in random order; all of them if there are too few.
  template <typename Item>
  std::vector<Item> some(std::vector<Item> items, std::size_t least, std::size_t most) {
    shuffle(items);
    const std::size_t count = between(least, most);
    if (count < items.size()) items.resize(count);
    return items;
  }

 private:
  std::uint64_t state_;
};

}  // namespace ambit::naive
