#include "admin/preview/areas.h"

namespace ambit::admin::impact {
namespace {

using engine::Rosters;
using Shelf = Rosters::Shelf;

std::size_t size_of(const Rosters::Range& range) { return range.begin().count_to(range.end()); }

class Survey {
 public:
  Survey(const Sides& sides, const Focus& focus, const Standing& standing, Lots& lots)
      : sides_(sides), state_(sides[kAfter]), focus_(focus), lots_(lots) {
    for (const auto& [id, landmark] : standing.landmarks(kAfter)) stands_out(id);
    for (const Twin twin : focus.shifted.twins()) {
      if (twin[kAfter] != kNoEntity) stands_out(twin[kAfter]);
    }
    for (const model::Type& type : state_.schema->types()) {
      for (const auto& [ruled, scope] : state_.rules.scopes_ruling(type.id)) stands_out(scope);
    }
  }

  void add_area(EntityId top, model::TypeSet types) {
    for (EntityId above = parent_of(top); above != kNoEntity; above = parent_of(above)) {
      if (const auto outer = focus_.areas.find(above); outer != focus_.areas.end()) {
        types &= ~outer->second;
      }
    }
    if (types[state_.entities[top].type]) add(top);
    for (const model::Type& type : state_.schema->types()) {
      if (types[type.id]) add_beneath(top, type);
    }
  }

 private:
  // Finding an entity's rosters costs about as much as reading this many entries.
  static constexpr std::size_t kEntriesPerDescent = 32;

  EntityId parent_of(EntityId id) const { return state_.entities[id].parent; }
  Rosters::Range shelf(EntityId owner, Shelf which, const model::Type& type) const {
    return state_.rosters.range(state_.entities, owner, which, type.id);
  }

  void stands_out(EntityId id) {
    EntityId above = parent_of(id);
    while (above != kNoEntity && uneven_.add(above)) above = parent_of(above);
  }

  void add(EntityId id) {
    if (focus_.shifted.has(kAfter, id)) return;
    focus_.types_differ ? lots_.add(sides_.twin(kAfter, id)) : lots_.add_unshifted(id);
  }

  void add_beneath(EntityId owner, const model::Type& type) {
    if (!state_.type_of(owner).beneath[type.id]) return;
    const bool countable =
        !type.group && !lots_.reads(type.id) && Rosters::is_summarised(state_.entities, owner);
    if (countable && !uneven_.has(owner)) {
      for (const Shelf which : {Shelf::kChildren, Shelf::kDeeper, Shelf::kBehindSeal}) {
        lots_.add_alike(shelf(owner, which, type));
      }
    } else if (!countable || !descend(owner, type)) {
      for_each_beneath(state_, owner, type.id, [&](EntityId id) { add(id); });
    }
  }

  // False, with nothing added, if it has so many children that reading its rosters is quicker.
  bool descend(EntityId owner, const model::Type& type) {
    std::vector<Rosters::Range> holders;
    std::size_t count = 0;
    for (const model::Type& between : state_.schema->types()) {
      if (!between.beneath[type.id] || !between.parents[state_.entities[owner].type]) continue;
      count += size_of(holders.emplace_back(shelf(owner, Shelf::kChildren, between)));
    }
    const std::size_t deeper = size_of(shelf(owner, Shelf::kDeeper, type)) +
                               size_of(shelf(owner, Shelf::kBehindSeal, type));
    if (count > kEntriesPerDescent + deeper / kEntriesPerDescent) return false;
    for (const Rosters::Entry& child : shelf(owner, Shelf::kChildren, type)) add(child.entity);
    for (const Rosters::Range& range : holders) {
      for (const Rosters::Entry& holder : range) add_beneath(holder.entity, type);
    }
    return true;
  }

  const Sides& sides_;
  const engine::State& state_;
  const Focus& focus_;
  Lots& lots_;
  // Those beneath which something stands out.
  Marks uneven_;
};

}  // namespace

void add_areas(const Sides& sides, const Focus& focus, const Standing& standing, Lots& lots) {
  Survey survey(sides, focus, standing, lots);
  for (const auto& [top, types] : focus.areas) survey.add_area(top, types);
}

}  // namespace ambit::admin::impact
