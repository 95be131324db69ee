// Sets of entities of either state, and the ways through the indexes that fill them.
#pragma once

#include <set>
#include <utility>
#include <vector>

#include "admin/preview/sides.h"

namespace ambit::admin::impact {

// Keeps the order in which they came.
class Gathering {
 public:
  explicit Gathering(const Sides& sides) : sides_(&sides) {}

  const std::vector<Twin>& twins() const { return twins_; }
  bool has(Side side, EntityId id) const { return marks_[side].has(id); }
  // Whether `anyone` was added.
  bool has_stranger() const { return has_stranger_; }

  void add(Side side, EntityId id);
  void add_if_principal(Side side, EntityId id);
  void add_stranger() { has_stranger_ = true; }
  // At least the principals that the form matches.
  void add_matching(Side side, Who who);

 private:
  void add_holders(Side side, const engine::Holding& holding);

  const Sides* sides_;
  std::vector<Twin> twins_;
  Both<Marks> marks_;
  std::set<std::pair<Side, Who>> expanded_;
  bool has_stranger_ = false;
};

// Visits the grants that could reach some entities, or what is not stored and stands at them.
class GrantsNear {
 public:
  using Visitor = engine::FunctionRef<void(const engine::Grant&)>;

  explicit GrantsNear(const engine::State& state) : state_(state) {}

  // It leaves out those that an earlier call visited.
  void visit_new(EntityId id, Visitor visit);

 private:
  const engine::State& state_;
  Marks passed_;
  Marks targets_;
};

// Those of the type that are beneath the entity, from the rosters.
template <typename Visit>
void for_each_beneath(const engine::State& state, EntityId owner, model::TypeId type, Visit visit) {
  using Shelf = engine::Rosters::Shelf;
  if (!state.type_of(owner).beneath[type]) return;
  const auto shelf = [&](Shelf which, model::TypeId of) {
    return state.rosters.range(state.entities, owner, which, of);
  };
  for (const auto& entry : shelf(Shelf::kChildren, type)) visit(entry.entity);
  if (engine::Rosters::is_summarised(state.entities, owner)) {
    for (const auto& entry : shelf(Shelf::kDeeper, type)) visit(entry.entity);
    for (const auto& entry : shelf(Shelf::kBehindSeal, type)) visit(entry.entity);
    return;
  }
  for (const model::Type& between : state.schema->types()) {
    if (!between.beneath[type] || !between.parents[state.entities[owner].type]) continue;
    for (const auto& entry : shelf(Shelf::kChildren, between.id)) {
      for_each_beneath(state, entry.entity, type, visit);
    }
  }
}

inline bool is_wildcard(Who who) { return who.kind() >= Who::Kind::kPrincipalType; }

}  // namespace ambit::admin::impact
