#pragma once

#include <string_view>

#include "admin/caller.h"
#include "engine/decide/question.h"

namespace ambit::admin {

using engine::EntityId;

// What the decision lets one caller do in one state, at one moment. It views both.
class Standing {
 public:
  Standing(const engine::State& state, const Caller& caller, Time now);
  Standing(const Standing&) = delete;
  Standing& operator=(const Standing&) = delete;
  ~Standing() = default;

  const engine::State& state() const { return state_; }
  const engine::Subject& subject() const { return subject_; }
  const engine::Moment& moment() const { return moment_; }

  // It has not expired, and its target is not suspended.
  bool is_live(const engine::Grant& grant) const {
    return !moment_.has_expired(state_.grants, grant) &&
           !state_.entities[grant.place].is(engine::Entity::kSuspended);
  }

  // Each is false for an action that the type lacks, and for one that is withheld from the
  // caller's support access there.
  bool may(std::string_view action, EntityId id) const;
  // Also through a grant made above the entity.
  bool may_from_above(std::string_view action, EntityId id) const;
  // As an entity that is not stored, where its properties put it.
  bool may_create(Ref ref, const Properties& properties) const;

  // Whether they could read any entity of the type, wherever it stood. To such a caller, saying
  // that one does not exist tells nothing.
  bool reads_all(model::TypeId type) const;

  // The action must be one of the resource's type. The result views `resource`.
  engine::Question question(std::string_view action, const engine::Resource& resource) const;

 private:
  const engine::State& state_;
  Ref ref_;
  Properties context_;
  Circumstances given_;
  engine::Moment moment_;
  engine::Subject subject_;
};

}  // namespace ambit::admin
