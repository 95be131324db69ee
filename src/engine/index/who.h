#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstdint>

namespace ambit::engine {

using EntityId = std::uint32_t;
inline constexpr EntityId kRoot = 0;
inline constexpr EntityId kNoEntity = UINT32_MAX;

// The `to` of a grant or the `who` of a rule, in one word. It orders by kind first.
class Who {
 public:
  enum class Kind : std::uint8_t {
    kPrincipal,      // The number is an EntityId,
    kGroup,          // as here
    kAutoGroup,      // and here
    kHolding,        // The number of a Holding
    kPrincipalType,  // A TypeId,
    kGroupType,      // as here
    kAnyone,
    kNobody,
  };

  constexpr Who() = default;
  constexpr explicit Who(Kind kind, std::uint32_t number = 0) noexcept
      : bits_(static_cast<std::uint32_t>(kind) << kNumberBits | number) {}
  static constexpr Who from_bits(std::uint32_t bits) noexcept { return Who(Kind{}, bits); }
  // The first of the next kind.
  static constexpr Who after(Kind kind) noexcept {
    return from_bits(Who(kind).bits_ + (1U << kNumberBits));
  }

  constexpr Kind kind() const noexcept { return static_cast<Kind>(bits_ >> kNumberBits); }
  constexpr std::uint32_t number() const noexcept { return bits_ & ((1U << kNumberBits) - 1); }
  constexpr std::uint32_t bits() const noexcept { return bits_; }
  constexpr auto operator<=>(const Who&) const = default;

 private:
  static constexpr unsigned kNumberBits = 29;

  std::uint32_t bits_ = UINT32_MAX;
};

// Who is named at one place: by the grants at a target, or by a scope's rules on a resource. Up to
// three stand here. More are a crowd, of which only the kinds stand here.
class Audience {
 public:
  bool empty() const noexcept { return few_[0] == Who(); }
  bool is_crowd() const noexcept { return few_[0] == kCrowd; }
  // If it is no crowd. Unused entries come last, and are `Who()`.
  const std::array<Who, 3>& few() const noexcept { return few_; }
  // If it is a crowd.
  bool has(Who::Kind kind) const noexcept { return (few_[1].bits() & bit(kind)) != 0; }

  // Calls `join` for each who must now be kept elsewhere, as one of the crowd.
  template <typename Join>
  void add(Who who, Join join) {
    if (!is_crowd()) {
      for (Who& entry : few_) {
        if (entry == Who()) entry = who;
        if (entry == who) return;
      }
      const std::array<Who, 3> first = few_;
      few_ = {kCrowd, Who::from_bits(0), Who()};
      for (const Who earlier : first) add(earlier, join);
    }
    few_[1] = Who::from_bits(few_[1].bits() | bit(who.kind()));
    join(who);
  }

  // If it is no crowd.
  void remove(Who who) noexcept { std::ranges::fill(std::ranges::remove(few_, who), Who()); }
  // If it is a crowd.
  void remove_kind(Who::Kind kind) noexcept {
    few_[1] = Who::from_bits(few_[1].bits() & ~bit(kind));
  }

 private:
  static constexpr Who kCrowd{Who::Kind::kNobody};
  static constexpr std::uint32_t bit(Who::Kind kind) noexcept {
    return 1U << static_cast<unsigned>(kind);
  }

  std::array<Who, 3> few_{};
};

}  // namespace ambit::engine
