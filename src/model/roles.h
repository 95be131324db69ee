// The roles of a model, with every name resolved.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/condition.h"
#include "model/schema.h"

namespace ambit::model {

using RoleId = std::uint32_t;
inline constexpr RoleId kNoRole = UINT32_MAX;

struct Permission {
  // Sorted.
  std::vector<Operation> operations;
  Reach reach = Reach::kTree;
  bool through_seal = false;
  std::shared_ptr<const Condition> when;
};

struct Role {
  std::string key;
  std::string name;
  // The ref of the scope that owns a custom role; empty for a built-in one.
  std::string owner;
  std::vector<Permission> permissions;
  std::vector<RoleId> includes;
  std::vector<RoleId> options;
  std::shared_ptr<const Condition> when;
  std::shared_ptr<const std::string> unmet;
  // The types that it may be granted at.
  TypeSet at;
  Assigns assigns = Assigns::kListed;
  std::vector<RoleId> assignable;
  std::optional<std::uint32_t> min_holders;
  std::optional<std::uint32_t> max_holders;
};

class Roles {
 public:
  // Reports what is wrong and keeps the rest, so that later checks can still run.
  Roles(const std::vector<RoleRecord>& records, const Schema& schema, Diagnostics& diagnostics);

  RoleId find(std::string_view key) const noexcept;
  // The same, but reports a key that is not defined. `use` starts the message: "the grant gives".
  RoleId resolve(const Text& key, std::string_view use, Diagnostics& diagnostics) const;

  const Role& operator[](RoleId id) const noexcept { return roles_[id]; }
  std::size_t size() const noexcept { return roles_.size(); }

  // `first` and all that they include, never entering one of `without`. Sorted.
  std::vector<RoleId> effective(std::vector<RoleId> first, std::span<const RoleId> without) const;

 private:
  void link(const RoleRecord& record, Role& role, std::span<const RoleRecord* const> all,
            Diagnostics& diagnostics) const;
  TypeSet types_covered(RoleId id, std::span<const RoleRecord* const> all,
                        const Schema& schema) const;

  // Ordered by key.
  std::vector<Role> roles_;
};

}  // namespace ambit::model
