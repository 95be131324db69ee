#pragma once

#include <string_view>
#include <vector>

#include "admin/caller.h"
#include "admin/rights/standing.h"
#include "ambit/snapshot.h"

namespace ambit::admin {

// Ends a read. It says the same of a record that is hidden and of one that does not exist.
[[noreturn]] void forbid();

// A principal who reads, and their own rights at one moment. It views its arguments.
class Onlooker {
 public:
  Onlooker(const Snapshot& snapshot, const Caller& caller, Time now);
  Onlooker(const Onlooker&) = delete;
  Onlooker& operator=(const Onlooker&) = delete;
  ~Onlooker() = default;

  const Snapshot& snapshot() const noexcept { return snapshot_; }
  const engine::State& state() const noexcept { return snapshot_.state(); }
  const Standing& standing() const noexcept { return standing_; }
  const Ref& ref() const noexcept { return ref_; }
  // The time, and the context that the server knows of the caller.
  const Circumstances& given() const noexcept { return given_; }

  // False for kNoEntity, and for an action that the entity's type lacks.
  bool may(std::string_view action, engine::EntityId id) const;
  // The actions, without bundles, that they may do to it.
  Value::List actions_on(engine::EntityId id) const;
  // The same without `create`, which is judged for what does not exist too, and so gives no right
  // to know that this does.
  Value::List hold_on(engine::EntityId id) const;
  // The entity, if they may. Otherwise it forbids.
  engine::EntityId require(std::string_view action, Ref ref) const;
  // The scopes at which they may. Sorted.
  std::vector<engine::EntityId> scopes_with(std::string_view action) const;

  // Those that match them, live or not. One may come twice.
  std::vector<engine::Grant> own_grants() const;
  // Their own, or one at whose target they may `list_members` or `grant`.
  bool sees(const engine::Grant& grant) const;
  // A built-in one, or a custom one that is usable where they have a right.
  bool sees(const model::Role& role) const;

 private:
  bool is_own(const engine::Grant& grant) const;

  const Snapshot& snapshot_;
  Ref ref_;
  Properties context_;
  Circumstances given_;
  Standing standing_;
};

}  // namespace ambit::admin
