#include <algorithm>
#include <set>
#include <tuple>

#include "engine/decide/decide.h"
#include "engine/decide/grant_step.h"
#include "engine/query/candidates.h"
#include "engine/query/queries.h"

namespace ambit::engine {
namespace {

using Shelf = Rosters::Shelf;

// Walks down from the subject's grants to the entities that they could reach.
class Descent {
 public:
  // `sample` is about no entity in particular. `grants_suffice` says that nothing but its action
  // and the grants decides.
  Descent(const Question& sample, bool grants_suffice, Candidates& candidates)
      : sample_(sample),
        state_(sample.state),
        type_(*sample.resource.type),
        grants_suffice_(grants_suffice),
        candidates_(candidates) {}

  void everywhere() {
    for_each_grant_of(state_, sample_.subject, [&](const Grant& grant) {
      add_target_and_members(grant);
      add_all_beneath(grant);
    });
  }

  void within(EntityId scope, bool direct) {
    const Entities& entities = state_.entities;
    any_grant(state_, sample_.subject, Resource::of(state_, scope, nullptr),
              [&](const Grant& grant, const Route& route) {
                const Outlook outlook = beneath(grant, route.sealed);
                direct ? add_children(scope, outlook) : add_descendants(scope, outlook);
                return false;
              });
    for_each_grant_of(state_, sample_.subject, [&](const Grant& grant) {
      const EntityId parent = entities[grant.place].parent;
      if (direct ? parent != scope : !entities.is_at_or_beneath(parent, scope)) return;
      add_target_and_members(grant);
      if (!direct) add_all_beneath(grant);
    });
  }

 private:
  // For what is beneath some entity: with no seal on the way up to that entity, and with one.
  struct Outlook {
    Outlook past(bool seal) const { return {seal ? sealed : open, sealed}; }

    Prospect open;
    Prospect sealed;
  };

  Prospect prospect(const Grant& grant, Relation relation, bool sealed) const {
    const Access& access = state_.grants.access(grant);
    const model::Operation operation = sample_.operation();
    if (!access.at_most(operation).reaches(relation, sealed)) return Prospect::kDenied;
    const auto varies = [](const auto& when) {
      return when && when->reads(model::Name::Root::kResource);
    };
    Obstacles undecided = varies(access.when) ? kRoleWhen : kNoObstacle;
    if (!access.coverage[operation].reaches(relation, sealed) &&
        std::ranges::any_of(access.conditionals_for(operation), varies,
                            &Access::Conditional::when)) {
      undecided |= kPermissionWhen | kSeal;
    }
    const Obstacles obstacles = weigh(sample_, grant, {grant.place, relation, sealed});
    if ((obstacles & ~undecided) != kNoObstacle) return Prospect::kDenied;
    return undecided == kNoObstacle && grants_suffice_ ? Prospect::kAllowed : Prospect::kOpen;
  }

  Outlook beneath(const Grant& grant, bool sealed) const {
    return Outlook{prospect(grant, Relation::kBeneath, false),
                   prospect(grant, Relation::kBeneath, true)}
        .past(sealed);
  }

  // The entity and the shelf that hold a group's members.
  std::pair<EntityId, Shelf> members_of(EntityId group) const {
    const Entity& entity = state_.entities[group];
    if (entity.is(Entity::kAutomatic)) return {entity.parent, Shelf::kChildren};
    return {group, Shelf::kMembers};
  }

  void add_target_and_members(const Grant& grant) {
    const model::Type& target_type = state_.type_of(grant.place);
    if (target_type.id == type_.id) {
      candidates_.add(grant.place, prospect(grant, Relation::kSelf, false));
    }
    if (target_type.members[type_.id]) {
      const auto [owner, shelf] = members_of(grant.place);
      candidates_.add_shelf(owner, shelf, prospect(grant, Relation::kMember, type_.sealed));
    }
  }

  void add_all_beneath(const Grant& grant) {
    const model::Type& target_type = state_.type_of(grant.place);
    if (!target_type.group && !target_type.beneath[type_.id]) return;
    const Outlook outlook = beneath(grant, false);
    add_descendants(grant.place, outlook);
    if (!target_type.group) return;
    const auto [owner, shelf] = members_of(grant.place);
    descend_into(owner, shelf, target_type.members, outlook);
  }

  void add_children(EntityId owner, Outlook outlook) {
    if (!type_.parents[state_.entities[owner].type]) return;
    candidates_.add_shelf(owner, Shelf::kChildren, outlook.past(type_.sealed).open);
  }

  void add_descendants(EntityId owner, Outlook outlook) {
    const model::TypeSet& types_beneath = state_.type_of(owner).beneath;
    if (!types_beneath[type_.id]) return;
    const bool summarised = Rosters::is_summarised(state_.entities, owner);
    if (!summarised && !descended_.emplace(owner, outlook.open, outlook.sealed).second) return;
    add_children(owner, outlook);
    if (summarised) {
      candidates_.add_shelf(owner, Shelf::kDeeper, outlook.open);
      candidates_.add_shelf(owner, Shelf::kBehindSeal, outlook.sealed);
    } else {
      descend_into(owner, Shelf::kChildren, types_beneath, outlook);
    }
  }

  // Adds what is beneath each entity on the shelf that has one of the types.
  void descend_into(EntityId owner, Shelf shelf, const model::TypeSet& types, Outlook outlook) {
    for (const model::Type& type : state_.schema->types()) {
      if (!types[type.id] || !type.beneath[type_.id]) continue;
      const Outlook inside = outlook.past(type.sealed);
      if (inside.open == Prospect::kDenied) continue;
      for (const auto& entry : state_.rosters.range(state_.entities, owner, shelf, type.id)) {
        add_descendants(entry.entity, inside);
      }
    }
  }

  const Question& sample_;
  const State& state_;
  const model::Type& type_;
  bool grants_suffice_;
  Candidates& candidates_;
  // Deep in the tree, nested grants would each walk down the same way.
  std::set<std::tuple<EntityId, Prospect, Prospect>> descended_;
};

}  // namespace

Listing list(const State& state, const ListQuery& query, const Moment& moment,
             FunctionRef<bool(EntityId)> allows) {
  const TypeId type_id = state.schema->find(query.type);
  if (type_id == model::kNoType) return no_results(query.page);
  const model::Type& type = (*state.schema)[type_id];
  const std::span<const model::ActionId> actions = type.expand(query.action);
  const Subject subject(state, moment, query.subject);
  const EntityId scope = query.within ? state.find(*query.within) : kRoot;
  if (actions.empty() || subject.suspended() || scope == kNoEntity) return no_results(query.page);

  const Resource any_resource{&type};
  const Question sample{state, moment, subject, actions.front(), any_resource, query.given};
  const auto gather = [&](Candidates& candidates) {
    Descent descent(sample, actions.size() == 1 && !state.ruled_types[type_id], candidates);
    query.within || query.direct ? descent.within(scope, query.direct) : descent.everywhere();
  };
  return page_through(state, type_id, query.page, query.matching, gather, allows);
}

Listing list(const State& state, const ListQuery& query, Moment::Clock clock) {
  const Moment moment(query.given.time, clock);
  const Subject subject(state, moment, query.subject);
  return list(state, query, moment, [&](EntityId id) {
    const Resource resource = Resource::of(state, id, query.given.resource_properties);
    return decide_each({state, moment, subject, 0, resource, query.given},
                       resource.type->expand(query.action))
        .allowed();
  });
}

}  // namespace ambit::engine
