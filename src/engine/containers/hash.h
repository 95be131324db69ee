#pragma once

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstdint>
#include <string_view>

namespace ambit::engine {

// Drawn once per process, so that callers cannot choose ids that collide.
std::uint64_t random_seed();

inline std::uint32_t hash_text(std::string_view text, std::uint64_t seed) noexcept {
  return static_cast<std::uint32_t>(XXH3_64bits_withSeed(text.data(), text.size(), seed));
}

// For two of the engine's own dense numbers.
inline std::uint32_t hash_pair(std::uint32_t a, std::uint32_t b) noexcept {
  std::uint64_t mixed = (std::uint64_t{a} << 32 | b) * 0x9e3779b97f4a7c15U;
  mixed ^= mixed >> 32;
  return static_cast<std::uint32_t>((mixed * 0xd6e8feb86659fd93U) >> 32);
}

}  // namespace ambit::engine
