#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "model/name_table.h"

namespace ambit::engine {

using Seeds = std::array<std::uint64_t, 3>;

// Drawn once per process, so that callers cannot choose ids that collide.
Seeds random_seeds();

std::uint32_t hash_long_text(std::string_view text, std::uint64_t seed) noexcept;

// Multiplies into 128 bits, and folds the halves together.
inline std::uint64_t fold(std::uint64_t a, std::uint64_t b) noexcept {
  const auto product = __extension__ static_cast<unsigned __int128>(a) * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

// A short text is all in its fingerprint, which a look-up needs anyway.
inline std::uint32_t hash_text(std::string_view text, const model::Fingerprint& print,
                               const Seeds& seeds) noexcept {
  if (text.size() > model::Fingerprint::kExactBytes) return hash_long_text(text, seeds[0]);
  return static_cast<std::uint32_t>(
      fold(fold(print.head ^ seeds[0], print.tail ^ seeds[1]) + print.size, seeds[2]));
}

// For two of the engine's own dense numbers.
inline std::uint32_t hash_pair(std::uint32_t a, std::uint32_t b) noexcept {
  std::uint64_t mixed = (std::uint64_t{a} << 32 | b) * 0x9e3779b97f4a7c15U;
  mixed ^= mixed >> 32;
  return static_cast<std::uint32_t>((mixed * 0xd6e8feb86659fd93U) >> 32);
}

}  // namespace ambit::engine
