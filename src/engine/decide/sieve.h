#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "engine/index/who.h"

namespace ambit::engine {

// Compares all the entries of an Audience at once, in a vector register.
class Sieve {
 public:
  Sieve() = default;
  // It keeps those in `near`, those from `first_far` on, and so every crowd. `Who()` is not kept
  // unless it is first in `near`.
  Sieve(const std::array<Who, 3>& near, Who first_far) noexcept
      : near_{spread(near[0].bits()), spread((near[1] == Who() ? near[0] : near[1]).bits()),
              spread((near[2] == Who() ? near[0] : near[2]).bits())},
        before_far_(spread(first_far.bits() ^ kSign)) {}

  bool may_keep(const Audience& audience) const noexcept {
    std::uint64_t first_two = 0;
    std::memcpy(&first_two, audience.few().data(), sizeof first_two);
    const auto named = std::bit_cast<Lanes>(Halves{first_two, first_two});
    const auto third = spread(audience.few()[2].bits());
    const Lanes all = __builtin_shufflevector(named, third, 0, 1, 4, 5);
    // Adding 1 turns `Who()` into the least; adding the sign bit makes a signed comparison
    // unsigned.
    const auto shifted = std::bit_cast<Lanes>(std::bit_cast<Unsigned>(all) + (kSign + 1));
    const Lanes kept =
        (all == near_[0]) | (all == near_[1]) | (all == near_[2]) | (shifted > before_far_);
    const auto halves = std::bit_cast<Halves>(kept);
    return (halves[0] | halves[1]) != 0;
  }

 private:
  using Lanes = std::int32_t __attribute__((vector_size(16)));
  using Unsigned = std::uint32_t __attribute__((vector_size(16)));
  using Halves = std::uint64_t __attribute__((vector_size(16)));
  static_assert(std::endian::native == std::endian::little);
  static constexpr std::uint32_t kSign = 1U << 31;

  static Lanes spread(std::uint32_t bits) noexcept {
    return Lanes{} + static_cast<std::int32_t>(bits);
  }

  std::array<Lanes, 3> near_{};
  Lanes before_far_{};
};

}  // namespace ambit::engine
