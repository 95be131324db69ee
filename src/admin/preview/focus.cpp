#include "admin/preview/focus.h"

#include <algorithm>
#include <numeric>

#include "admin/preview/edits.h"
#include "admin/preview/judge.h"
#include "engine/change/stored.h"

namespace ambit::admin::impact {
namespace {

using engine::Entity;
using engine::Grant;
using engine::State;
using model::RecordKind;

// Starts from each side's own records, so that what one side lacks is found from the other.
class Narrowing {
 public:
  Narrowing(const Sides& sides, Extents& extents)
      : sides_(sides),
        extents_(extents),
        focus_{.shifted = Gathering(sides),
               .about_shifted = {Gathering(sides), Operations(sides.types().size(), ~Actions())},
               .about_areas = {Gathering(sides), sides.no_operations()}},
        changed_people_(sides) {}

  Focus run(std::span<const model::Edit> edits) && {
    const auto any = [&](RecordKind kind) {
      return std::ranges::count(edits, kind, &model::Edit::kind) > 0;
    };
    focus_.types_differ = any(RecordKind::kType);
    for (const Side side : kSides) {
      if (extents_.reshaped()) {
        shift_subtree(side, engine::kRoot);
        continue;
      }
      if (focus_.types_differ || any(RecordKind::kRole)) add_model(side);
      for (const model::Edit& edit : edits) add_edit(side, edit);
    }
    // The list grows while it is read.
    for (std::size_t done = 0; !extents_.reshaped() && done < changed_people_.twins().size();) {
      add_person(changed_people_.twins()[done++]);
    }
    for (const auto& [place, operations] : ruled_) add_all_who_reach(place, operations);
    for (const Side side : kSides) find_who_reaches_shifted(side);
    return std::move(focus_);
  }

 private:
  using Place = std::pair<Side, EntityId>;

  void add_edit(Side side, const model::Edit& edit) {
    const State& state = sides_[side];
    if (edit.kind == RecordKind::kEntity) {
      const Twin twin = sides_.find(edit.key);
      if (twin[side] != kNoEntity) add_entity(side, twin);
    } else if (edit.kind == RecordKind::kGrant) {
      if (const auto grant = engine::find_grant(state, grant_with_key(edit.key))) {
        add_grant(side, *grant, extents_.of(side, *grant).all, true);
      }
    } else if (edit.kind == RecordKind::kRule) {
      if (const auto rule = engine::find_rule(state, rule_with_key(edit.key)))
        add_rule(side, *rule);
    }
  }

  void add_model(Side side) {
    std::vector<model::RoleId> roles(sides_[side].roles->size());
    std::iota(roles.begin(), roles.end(), 0);
    for (const Grant& grant : engine::grants_of(sides_[side], roles)) {
      const Extents::OfGrant& extents = extents_.of(side, grant);
      add_grant(side, grant, extents.altered, extents.other_roles);
    }
  }

  void add_grant(Side side, const Grant& grant, const Extent& extent, bool holders_differ) {
    const State& state = sides_[side];
    if (extent.types.any()) {
      focus_.about_areas.people.add_matching(side, grant.who);
      add_reach(side, grant.place, extent);
    }
    if (!holders_differ || grant.who.kind() == Who::Kind::kHolding) return;
    for (const engine::Holding& holding : state.holdings.at(grant.place)) {
      if (state.grants.access(grant).contains(holding.role)) {
        changed_people_.add_matching(side, grant.who);
      }
    }
  }

  void add_rule(Side side, const engine::PlacedRule& placed) {
    const State& state = sides_[side];
    const bool named = placed.resource < engine::Topic::kEvery;
    const model::TypeId type =
        named ? state.entities[placed.resource].type : static_cast<model::TypeId>(placed.resource);
    const Operations operations =
        sides_.operations_of(side, type, state.rules.terms(placed.rule).actions);
    const EntityId place = named ? placed.resource : placed.scope;
    if (is_wildcard(placed.rule.who)) return add_ruled({side, place}, operations);
    focus_.about_areas.people.add_matching(side, placed.rule.who);
    add_area(side, place, extent_of(sides_, operations));
  }

  void add_entity(Side side, Twin twin) {
    const State& state = sides_[side];
    const EntityId id = twin[side];
    focus_.shifted.add(side, id);
    changed_people_.add_if_principal(side, id);
    if (twin[1 - side] != kNoEntity) {
      add_newly_ruled(side, twin);
      if (placement(kBefore, twin[kBefore]) == placement(kAfter, twin[kAfter])) return;
    }
    shift_subtree(side, id);
    if (!state.type_of(id).group) return;
    const bool automatic = state.entities[id].is(Entity::kAutomatic);
    const Who members(automatic ? Who::Kind::kAutoGroup : Who::Kind::kGroup, id);
    if (state.rules.directory().size() > 0 || !state.grants.stakes(members).empty() ||
        !state.grants.stakes(Who(Who::Kind::kGroupType, state.entities[id].type)).empty()) {
      changed_people_.add_matching(side, members);
    }
    if (state.entities[id].grantees.empty()) return;
    for (const EntityId member : engine::members_of(state, id)) shift_subtree(side, member);
    if (automatic) shift_with_groups(side, state.entities[id].parent);
  }

  // All of an entity's record that matters to those beneath it or in it, but for `ruled`.
  std::vector<std::string> placement(Side side, EntityId id) const {
    const State& state = sides_[side];
    const Entity& entity = state.entities[id];
    std::vector<std::string> parts;
    for (const EntityId group : state.entities.groups(id)) {
      parts.push_back(state.ref(group).to_string());
    }
    std::ranges::sort(parts);
    parts.push_back(id == engine::kRoot ? "" : state.ref(entity.parent).to_string());
    parts.push_back(std::to_string(entity.flags & (Entity::kInactive | Entity::kAutomatic)));
    return parts;
  }

  void add_newly_ruled(Side side, Twin scope) {
    const Side far = 1 - side;
    const std::vector<model::TypeId>& there = sides_[far].entities.extras(scope[far]).ruled;
    for (const model::TypeId type : sides_[side].entities.extras(scope[side]).ruled) {
      const model::Type* const same = sides_.types()[sides_.shared(side, type)].in[far];
      if (same && std::ranges::count(there, same->id) > 0) continue;
      focus_.reruled.push_back(scope[kAfter]);
      for (const Side each : kSides) {
        add_ruled({each, scope[each]}, sides_.operations_of(side, type, ~model::ActionSet()));
      }
    }
  }

  // One who differs, or whom other forms match, could differ in all that their grants give.
  void add_person(Twin person) {
    const Ref ref = sides_.ref(person);
    for (const Side side : kSides) {
      if (person[side] == kNoEntity) continue;
      focus_.about_areas.people.add(side, person[side]);
      shift_subtree(side, person[side]);
      subject_on(sides_, side, person, ref).any_form([&](Who who) {
        if (who.kind() != Who::Kind::kPrincipal && !forms_.emplace(side, who).second) return false;
        for (const Grant& grant : engine::grants_to(sides_[side], who)) {
          add_reach(side, grant.place, extents_.of(side, grant).wide);
        }
        return false;
      });
    }
  }

  void add_reach(Side side, EntityId target, const Extent& extent) {
    const State& state = sides_[side];
    if (extent.types.none()) return;
    const bool automatic = state.entities[target].is(Entity::kAutomatic);
    add_area(side, automatic ? state.entities[target].parent : target, extent);
    if (automatic || !state.type_of(target).group) return;
    if (!groups_reached_.emplace(&extent, target).second) return;
    for (const EntityId member : engine::members_of(state, target)) add_area(side, member, extent);
  }

  void add_area(Side side, EntityId id, const Extent& extent) {
    unite(focus_.about_areas.operations, extent.operations);
    const EntityId after = side == kAfter ? id : sides_.twin(side, id)[kAfter];
    if (after != kNoEntity && !whole_[kAfter].has(after)) focus_.areas[after] |= extent.types;
  }

  void add_ruled(Place place, const Operations& operations) {
    unite(ruled_.try_emplace(place, sides_.no_operations()).first->second, operations);
  }

  // Rules only narrow, so they matter only to those whom a grant gives something there.
  void add_all_who_reach(Place place, const Operations& operations) {
    const Side side = place.first;
    const Extent extent = extent_of(sides_, operations);
    add_area(side, place.second, extent);
    GrantsNear near(sides_[side]);
    const auto add_grantees = [&](const Grant& grant) {
      if (overlap(extents_.of(side, grant).all.operations, operations)) {
        focus_.about_areas.people.add_matching(side, grant.who);
      }
    };
    for (const EntityId id : engine::subtree_of(sides_[side], place.second)) {
      near.visit_new(id, add_grantees);
    }
  }

  void shift_subtree(Side side, EntityId top) {
    const State& state = sides_[side];
    for (std::vector<EntityId> waiting = {top}; !waiting.empty();) {
      const EntityId id = waiting.back();
      waiting.pop_back();
      if (!whole_[side].add(id)) continue;
      focus_.shifted.add(side, id);
      if (state.entities[id].is(Entity::kSuspended)) add_if_newly_suspended(side, id);
      if (state.type_of(id).beneath.none()) continue;
      const std::vector<EntityId> children = engine::children_of(state, id);
      waiting.insert(waiting.end(), children.rbegin(), children.rend());
    }
  }

  // What is not stored, and would stand under it or in one of these groups, is in its automatic
  // ones.
  void shift_with_groups(Side side, EntityId parent) {
    focus_.shifted.add(side, parent);
    for (const EntityId child : engine::children_of(sides_[side], parent)) {
      if (sides_[side].type_of(child).group) focus_.shifted.add(side, child);
    }
  }

  void add_if_newly_suspended(Side side, EntityId id) {
    const Side far = 1 - side;
    const EntityId there = sides_.twin(side, id)[far];
    if (there == kNoEntity || sides_[far].entities[there].is(Entity::kSuspended)) return;
    changed_people_.add_if_principal(side, id);
    for (const engine::Holding& holding : sides_[far].holdings.at(there)) {
      changed_people_.add_matching(far, holding.who());
    }
  }

  void find_who_reaches_shifted(Side side) {
    Gathering& people = focus_.about_shifted.people;
    Marks types;
    Operations asked = sides_.no_operations();
    for (const Twin twin : focus_.shifted.twins()) {
      const std::size_t type = sides_.type_of(twin);
      if (!types.add(type)) continue;
      for (const Facet& facet : sides_.types()[type].facets) {
        asked[facet.type] |= sides_.asked(facet, focus_.about_shifted.operations);
      }
    }
    bool any_about_own = false;
    const auto add_grantees = [&](const Grant& grant) {
      const Extents::OfGrant& extents = extents_.of(side, grant);
      if (overlap(extents.wide.operations, asked)) return people.add_matching(side, grant.who);
      if (!overlap(extents.all.operations, asked)) return;
      any_about_own = true;
      if (grant.who.kind() == Who::Kind::kAnyone) people.add_stranger();
    };
    GrantsNear near(sides_[side]);
    for (const Twin twin : focus_.shifted.twins()) near.visit_new(twin[side], add_grantees);
    for (const Twin twin : focus_.shifted.twins()) {
      if (!any_about_own || twin[side] == kNoEntity) continue;
      people.add_if_principal(side, twin[side]);
      people.add_if_principal(side, sides_[side].entities[twin[side]].parent);
    }
  }

  const Sides& sides_;
  Extents& extents_;
  Focus focus_;
  Gathering changed_people_;
  // Those that are shifted with all that is beneath them.
  Both<Marks> whole_;
  std::map<Place, Operations> ruled_;
  // What was followed already.
  std::set<std::pair<Side, Who>> forms_;
  std::set<std::pair<const Extent*, EntityId>> groups_reached_;
};

}  // namespace

Focus find_focus(const Sides& sides, Extents& extents, std::span<const model::Edit> edits) {
  return Narrowing(sides, extents).run(edits);
}

}  // namespace ambit::admin::impact
