#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>

#include "ambit/explanation.h"
#include "engine/decide/question.h"

namespace ambit::engine {

// The part of the tree whose records an auditor may know, all of them, and no others.
using Audited = std::function<bool(EntityId)>;
// Who is told. Without either, everything may be.
using Hearer = std::variant<std::optional<Viewer>, Audited>;

// What someone may be told. It views its arguments.
class Sight {
 public:
  Sight(const State& state, const Moment& moment, const Hearer& hearer);

  bool is_limited() const { return viewer_ || audited_; }
  bool is_viewer(Ref subject) const { return viewer_ && viewer_->ref() == subject; }
  // By `decide` at a scope at or above the entity.
  bool may_ask_about_others(EntityId place) const;

  bool sees(EntityId entity) const;
  // One that matches the viewer, or at whose target they may `list_members` or `grant`.
  bool sees(const Grant& grant) const;
  bool sees_rules_of(EntityId scope) const;

  // An entity for a sentence: its ref, after its name if it has one that the viewer may read.
  std::string name(const std::string& ref) const;

 private:
  bool may(std::string_view action, EntityId entity) const;

  const State& state_;
  const Moment& moment_;
  std::optional<Subject> viewer_;
  const Audited* audited_;
  Circumstances given_;
  // An entity is asked about for each way that passes it.
  mutable std::map<EntityId, bool> readable_;
};

}  // namespace ambit::engine
