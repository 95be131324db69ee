#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "ambit/time.h"
#include "engine/containers/numbers.h"
#include "engine/index/access.h"
#include "engine/index/directory.h"

namespace ambit::engine {

// Its place is its target.
struct Grant : Mention {
  static constexpr std::uint32_t kPermanent = UINT32_MAX;

  bool operator==(const Grant&) const = default;

  std::uint32_t access = 0;
  std::uint32_t deadline = kPermanent;
};

// The grants, by target and by grantee.
class Grants {
 public:
  struct Stake {
    Who who;
    EntityId target = kNoEntity;

    auto operator<=>(const Stake&) const = default;
  };

  // A role, and the options that a grant switches. The lists are sorted.
  struct Switches {
    model::RoleId role = model::kNoRole;
    std::vector<model::RoleId> with{};
    std::vector<model::RoleId> without{};

    auto operator<=>(const Switches&) const = default;
  };
  using Accesses = OrderedSet<std::pair<Switches, std::uint32_t>>;

  // With its number, each that some grant has or once had.
  const Accesses& accesses() const noexcept { return names_; }
  const Directory<Grant>& directory() const noexcept { return directory_; }
  // The targets of the grants to `who`, each once.
  OrderedSet<Stake>::Range stakes(Who who) const {
    return {stakes_.lower_bound({who, kRoot}), stakes_.lower_bound({who, kNoEntity})};
  }
  const Access& access(const Grant& grant) const noexcept { return *accesses_[grant.access]; }
  std::optional<Time> until(const Grant& grant) const noexcept {
    if (grant.deadline == Grant::kPermanent) return std::nullopt;
    return deadlines_[grant.deadline];
  }

  void reserve_more(std::size_t count) { directory_.reserve(directory_.size() + count); }
  // Returns the number by which grants name its Access.
  std::uint32_t intern(const model::Schema& schema, const model::Roles& roles, Switches switches);
  // For new roles. `renumbered` is by old RoleId; no grant may name one that is now kNoRole.
  void recompile(const model::Schema& schema, const model::Roles& roles,
                 std::span<const model::RoleId> renumbered);
  // `audience` is that of the target.
  void add(const Mention& mention, std::uint32_t access, std::optional<Time> until,
           Audience& audience);
  void remove(const Grant& grant, Audience& audience);

 private:
  void compile(const model::Schema& schema, const model::Roles& roles, Switches switches,
               std::uint32_t number);

  Directory<Grant> directory_;
  OrderedSet<Stake> stakes_;
  PagedArray<std::shared_ptr<const Access>> accesses_;
  PagedArray<Time> deadlines_;
  Accesses names_;
  Numbers access_numbers_;
  Numbers deadline_numbers_;
};

}  // namespace ambit::engine
