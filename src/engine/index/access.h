#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "model/roles.h"

namespace ambit::engine {

// How a resource stands to a grant's target.
enum class Relation : std::uint8_t {
  kSelf = 1,
  kMember = 2,   // A direct member of the target group
  kBeneath = 4,  // Beneath the target, or beneath one of its members
};

// The relations in which some permissions give one operation.
class Coverage {
 public:
  Coverage() = default;
  explicit Coverage(const model::Permission& permission) noexcept;

  bool reaches(Relation relation) const noexcept { return (bits_ & bit(relation)) != 0; }
  bool reaches(Relation relation, bool across_seal) const noexcept {
    return (bits_ & (bit(relation) << (across_seal ? kThroughSealShift : 0))) != 0;
  }
  // Permissions with a condition, which are not counted here, name the operation too.
  bool has_conditional() const noexcept { return (bits_ & kConditional) != 0; }
  bool empty() const noexcept { return bits_ == 0; }

  void add(Coverage other) noexcept { bits_ |= other.bits_; }
  void add_conditional() noexcept { bits_ |= kConditional; }

 private:
  static constexpr unsigned kThroughSealShift = 3;
  static constexpr std::uint8_t kConditional = 64;
  static unsigned bit(Relation relation) noexcept { return static_cast<unsigned>(relation); }

  std::uint8_t bits_ = 0;
};

// A role with its options switched: all that grants of it give, compiled once for all of them.
struct Access {
  struct Conditional {
    model::Operation operation = 0;
    Coverage coverage;
    std::shared_ptr<const model::Condition> when;
  };

  Access(const model::Schema& schema, const model::Roles& roles, model::RoleId granted,
         std::vector<model::RoleId> switched_on, std::vector<model::RoleId> switched_off);

  bool contains(model::RoleId id) const noexcept;
  std::span<const Conditional> conditionals_for(model::Operation operation) const noexcept;
  // What it gives if every condition holds.
  Coverage at_most(model::Operation operation) const noexcept;

  // By operation.
  std::vector<Coverage> coverage;
  std::shared_ptr<const model::Condition> when;
  std::shared_ptr<const std::string> unmet;
  // Ordered by operation.
  std::vector<Conditional> conditionals;

  model::RoleId role;
  std::vector<model::RoleId> with;
  std::vector<model::RoleId> without;
  // Sorted.
  std::vector<model::RoleId> effective;
};

}  // namespace ambit::engine
