#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>

#include "admin/draft.h"
#include "admin/plan.h"
#include "admin/rights/standing.h"

namespace ambit::admin {

// One change on its way to a plan: what the steps share, and the ways in which they refuse.
class Hearing {
 public:
  Hearing(const engine::State& old, model::Change& asked, const Caller& asker,
          const Surroundings& around);

  // Rights are judged here: the state before, with what the change has rightly created so far. For
  // the operator it stays the state before.
  const engine::State& state() const { return standing_->state(); }
  const Standing& standing() const { return *standing_; }
  // Adds to that state. Faults are passed over, since the final validation finds them again.
  void admit(const model::Patch& patch);
  // The state before with all of the draft. Its faults go into `diagnostics`.
  std::shared_ptr<const engine::State> outcome();
  // The state before with the draft's facts and new roles, likewise.
  std::shared_ptr<const engine::State> interim() const;

  // The entity's record as the draft has it, or else as `where` does.
  model::EntityRecord current(const engine::State& where, EntityId id);
  bool is_new(EntityId id) const { return before.find(state().ref(id)) == engine::kNoEntity; }

  // Names the record under judgement, for a refusal.
  void turn_to(std::string deed, model::Position at);

  // The rest throw Refusal. The first two pass the operator.
  void require(std::string_view action, EntityId id) const;
  void require_administer() const { require("administer", engine::kRoot); }
  // The stored entity, or else `absent`.
  EntityId stored(const model::Text& ref) const;

  // `lack` is for the audit log of `place`.
  [[noreturn]] void forbid(const std::string& lack, EntityId place) const;
  // Says that it does not exist, if the caller would see it otherwise.
  [[noreturn]] void absent(const model::Text& ref) const;
  [[noreturn]] void invalid(model::Position at, const std::string& message, std::string help) const;
  // `code` is a literal.
  [[noreturn]] void conflict(const char* code, const std::string& message, std::string help,
                             EntityId place) const;
  void refuse_if_failed() const;

  std::string quoted(EntityId id) const;

  const engine::State& before;
  model::Change& change;
  const Caller& caller;
  const Surroundings& surroundings;
  model::Diagnostics& diagnostics;
  Draft draft;

  // The roles after the change, on the schema of `state()`. Not for the operator.
  std::shared_ptr<const model::Roles> roles;
  // Refs: the entities that the change itself creates, those that it moves, and those that it adds
  // to a group that is some grant's target.
  std::set<std::string, std::less<>> created;
  std::set<std::string, std::less<>> moved;
  std::set<std::string, std::less<>> joined;
  // Refs of targets whose holders change with a role's definition.
  std::set<std::string> redefined_at;
  // Keys of the grants that go with a membership, whatever `min_holders` says.
  std::set<std::string> cascaded;

 private:
  Refusal::Details details(model::Position at, const std::string& message, std::string help) const;
  Refusal::Details logged(Refusal::Details details, const std::string& cause, EntityId place) const;

  std::shared_ptr<const engine::State> judged_;
  // The records that it holds, if each was admitted without a remark.
  std::optional<std::size_t> admitted_ = 0;
  std::optional<Standing> standing_;
  std::string deed_;
  model::Position at_;
};

}  // namespace ambit::admin
