#pragma once

#include <optional>
#include <string>

#include "ambit/decision.h"
#include "ambit/request.h"
#include "engine/decide/moment.h"
#include "engine/state.h"
#include "model/patterns.h"

namespace ambit::engine {

class Subject;

// The resource and the action that a topic or a path stands for. It views the state.
class Addressed {
 public:
  // Each gives nothing unless a pattern has that verb, the entities that the address names are
  // stored or may be placed, and they stand in one line of the tree.
  // In a topic, an id writes `%`, `/`, `+` and `#` as `%25`, `%2F`, `%2B` and `%23`.
  static std::optional<Addressed> by_topic(const State& state, std::string_view topic,
                                           std::string_view verb);
  // For what the state's `routes` gave.
  static std::optional<Addressed> by_route(const State& state,
                                           const std::optional<model::Match>& match);

  Decision check(Ref subject, const Properties& context, const Moment& moment) const noexcept;
  // The same for a subject that is stored, and already found.
  Decision check(EntityId subject, const Properties& context, const Moment& moment) const noexcept;

  // The id is `*` where the address names none, so that no stored entity can be taken for it.
  Ref resource() const noexcept;
  std::string_view action() const noexcept { return meaning_->action; }
  // The resource if it is stored, and otherwise its parent.
  EntityId place() const noexcept { return stored_ == kNoEntity ? parent_ : stored_; }

 private:
  Addressed(const State& state, const model::Meaning& meaning)
      : state_(&state), meaning_(&meaning) {}

  static std::optional<Addressed> of(const State& state, const model::Match& match,
                                     model::Channel channel);
  bool take_id(std::string_view id);
  bool settle(std::span<const EntityId> ancestors);
  Decision judge(const Subject& subject, const Properties& context,
                 const Moment& moment) const noexcept;

  const State* state_;
  const model::Meaning* meaning_;
  EntityId stored_ = kNoEntity;
  EntityId parent_ = kRoot;
  // Of one that is not stored.
  std::string id_ = "*";
  Properties attributes_;
};

}  // namespace ambit::engine
