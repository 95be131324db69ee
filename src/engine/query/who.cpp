#include <set>

#include "engine/decide/decide.h"
#include "engine/query/candidates.h"
#include "engine/query/queries.h"

namespace ambit::engine {
namespace {

using Shelf = Rosters::Shelf;

// Turns the grantees around a resource into the principals that they could stand for.
class Expansion {
 public:
  Expansion(const State& state, const model::Type& type, Candidates& candidates)
      : state_(state), type_(type), candidates_(candidates) {}

  // Adds the grantees at the target who have a grant whose access is `relevant`.
  void add_grantees(EntityId target, bool with_holdings,
                    FunctionRef<bool(const Access&)> relevant) {
    const Directory<Grant>& directory = state_.grants.directory();
    directory.crowds().for_each(target, state_.entities[target].grantees, [&](Who who) {
      if (who.kind() == Who::Kind::kHolding && !with_holdings) return;
      const auto counts = [&](const Grant& grant) { return relevant(state_.grants.access(grant)); };
      if (directory.any_of({target, who}, counts)) add(who);
    });
  }

 private:
  void add(Who who) {
    const std::uint32_t number = who.number();
    switch (who.kind()) {
      case Who::Kind::kPrincipal:
        return candidates_.add(number, Prospect::kOpen);
      case Who::Kind::kGroup:
        return candidates_.add_shelf(number, Shelf::kMembers, Prospect::kOpen);
      case Who::Kind::kAutoGroup:
        if (!state_.type_of(number).members[type_.id]) return;
        return candidates_.add_shelf(state_.entities[number].parent, Shelf::kChildren,
                                     Prospect::kOpen);
      case Who::Kind::kHolding:
        if (!expanded_.insert(who).second) return;
        return add_grantees(state_.holdings[who].at, false, [&](const Access& access) {
          return access.contains(state_.holdings[who].role);
        });
      case Who::Kind::kPrincipalType:
        if (number == type_.id) add_everyone();
        return;
      case Who::Kind::kGroupType:
        if ((*state_.schema)[static_cast<TypeId>(number)].members[type_.id]) add_everyone();
        return;
      case Who::Kind::kAnyone:
        return add_everyone();
      case Who::Kind::kNobody:
        return;
    }
  }

  void add_everyone() {
    if (!expanded_.insert(Who(Who::Kind::kAnyone)).second) return;
    for (const Shelf shelf : {Shelf::kChildren, Shelf::kDeeper, Shelf::kBehindSeal}) {
      candidates_.add_shelf(kRoot, shelf, Prospect::kOpen);
    }
  }

  const State& state_;
  const model::Type& type_;
  Candidates& candidates_;
  std::set<Who> expanded_;
};

}  // namespace

Listing who(const State& state, const WhoQuery& query, Moment::Clock clock) {
  const TypeId type_id = state.schema->find(query.type);
  const std::optional<Resource> resource =
      Resource::resolve(state, query.resource, query.given.resource_properties);
  if (type_id == model::kNoType || !resource) return no_results(query.page);
  const model::Type& type = (*state.schema)[type_id];
  const std::span<const model::ActionId> actions = resource->type->expand(query.action);
  if (!type.principal || actions.empty()) return no_results(query.page);

  const model::Operation operation = resource->type->operation(actions.front());
  const auto gather = [&](Candidates& candidates) {
    Expansion expansion(state, type, candidates);
    any_route(state, *resource, [&](const Route& route, const Entity&) {
      expansion.add_grantees(route.target, true, [&](const Access& access) {
        return access.at_most(operation).reaches(route.relation, route.sealed);
      });
      return false;
    });
  };
  const Moment moment(query.given.time, clock);
  const auto allows = [&](EntityId id) {
    const Ref ref = state.ref(id);
    const Subject subject(state, moment, ref, type_id, state.entities.at(id));
    return decide_each({state, moment, subject, 0, *resource, query.given}, actions).allowed();
  };
  return page_through(state, type_id, query.page, query.matching, gather, allows);
}

}  // namespace ambit::engine
