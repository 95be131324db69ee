#include "engine/containers/hash.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <random>

namespace ambit::engine {

Seeds random_seeds() {
  static const Seeds seeds = [] {
    std::random_device device;
    Seeds drawn{};
    for (std::uint64_t& seed : drawn) seed = std::uniform_int_distribution<std::uint64_t>()(device);
    return drawn;
  }();
  return seeds;
}

std::uint32_t hash_long_text(std::string_view text, std::uint64_t seed) noexcept {
  return static_cast<std::uint32_t>(XXH3_64bits_withSeed(text.data(), text.size(), seed));
}

}  // namespace ambit::engine
