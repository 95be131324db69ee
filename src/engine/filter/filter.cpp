#include <algorithm>
#include <map>
#include <set>

#include "engine/decide/decide.h"
#include "engine/decide/grant_step.h"
#include "engine/decide/rule_step.h"
#include "engine/filter/residue.h"
#include "engine/filter/row_rules.h"
#include "engine/query/queries.h"

namespace ambit::engine {
namespace {

// What a live grant's conditions ask of a row that stands in this relation to its target.
Predicate conditions(const Question& question, const Columns& columns, const Access& access,
                     Relation relation, bool sealed) {
  const model::Operation operation = question.operation();
  Predicate permitted(access.coverage[operation].reaches(relation, sealed));
  for (const Access::Conditional& permission : access.conditionals_for(operation)) {
    if (permitted.is(true) || !permission.coverage.reaches(relation, sealed)) continue;
    permitted = std::move(permitted) | residue(*permission.when, question, columns);
  }
  if (!access.when || permitted.is(false)) return permitted;
  return std::move(permitted) & residue(*access.when, question, columns);
}

bool is_live(const Question& question, const Grant& grant) {
  return !question.moment.has_expired(question.state.grants, grant) &&
         !question.state.entities[grant.place].is(Entity::kSuspended);
}

// `(a AND x) OR (b AND x)` as `(a OR b) AND x`, so that the places merge into one list.
class Alternatives {
 public:
  void add(Predicate place, Predicate condition) {
    if (place.is(false) || condition.is(false)) return;
    Group& group = groups_[condition.key()];
    group.condition = std::move(condition);
    group.places.push_back(std::move(place));
  }

  Predicate any() && {
    std::vector<Predicate> parts;
    parts.reserve(groups_.size());
    for (auto& [key, group] : groups_)
      parts.push_back(Predicate::any(std::move(group.places)) & std::move(group.condition));
    return Predicate::any(std::move(parts));
  }

 private:
  struct Group {
    Predicate condition;
    std::vector<Predicate> places;
  };
  std::map<std::string, Group> groups_;
};

// Judges rows by their own columns, starting from the subject's grants.
class ByColumns {
 public:
  // With `stored_rows`, grants, groups and rules that name a row's own entity count.
  ByColumns(const Question& sample, const Columns& columns, bool stored_rows)
      : sample_(sample),
        state_(sample.state),
        type_(*sample.resource.type),
        columns_(columns),
        stored_rows_(stored_rows),
        regions_(state_, type_, columns),
        rules_(sample, regions_, stored_rows) {}

  Predicate run() && {
    std::set<const Grant*> seen;
    for_each_grant_of(state_, sample_.subject, [&](const Grant& grant) {
      if (is_live(sample_, grant) && seen.insert(&grant).second) add(grant);
    });
    Predicate granted = std::move(alternatives_).any();
    return std::move(granted) & rules_.inner_scopes() & regions_.well_formed();
  }

 private:
  // `region` is beneath `place`, and is worked out only if it matters.
  void offer(EntityId place, bool through_seals, const Predicate& condition,
             FunctionRef<Predicate()> region) {
    if (condition.is(false)) return;
    Predicate asked = condition & rules_.enter(place, through_seals);
    if (!asked.is(false)) alternatives_.add(region(), std::move(asked));
  }

  void add(const Grant& grant) {
    const Access& access = state_.grants.access(grant);
    const auto asks = [&](Relation relation, bool sealed) {
      return conditions(sample_, columns_, access, relation, sealed);
    };
    const EntityId target = grant.place;
    const EntityId parent = state_.entities[target].parent;
    const model::Type& target_type = state_.type_of(target);
    if (stored_rows_ && target_type.id == type_.id) {
      offer(parent, false, asks(Relation::kSelf, false),
            [&] { return regions_.rows_of({target}); });
    }
    if (target_type.members[type_.id]) {
      offer(parent, false, asks(Relation::kMember, type_.sealed), [&] { return members(target); });
    }
    if (!target_type.group && !target_type.beneath[type_.id]) return;
    const auto offer_beneath = [&](bool through_seals, const Predicate& condition) {
      offer(target, through_seals, condition,
            [&] { return regions_.beneath(target, through_seals); });
      if (!target_type.group) return;
      offer(parent, through_seals, condition,
            [&] { return regions_.beneath_members(target, through_seals); });
    };
    const Predicate across_seal = asks(Relation::kBeneath, true);
    offer_beneath(true, across_seal);
    if (type_.sealed) return;
    const Predicate open = asks(Relation::kBeneath, false);
    if (open.key() != across_seal.key()) offer_beneath(false, open);
  }

  Predicate members(EntityId group) const {
    if (state_.entities[group].is(Entity::kAutomatic))
      return regions_.children(state_.entities[group].parent);
    std::vector<EntityId> joined;
    for (const auto& entry :
         state_.rosters.range(state_.entities, group, Rosters::Shelf::kMembers, type_.id)) {
      if (stored_rows_) joined.push_back(entry.entity);
    }
    return regions_.rows_of(joined);
  }

  const Question& sample_;
  const State& state_;
  const model::Type& type_;
  const Columns& columns_;
  bool stored_rows_;
  Regions regions_;
  RowRules rules_;
  Alternatives alternatives_;
};

// Judges the rows of stored entities by the stored facts, and names them by id.
Predicate by_stored_facts(const Question& sample, const Columns& columns) {
  const State& state = sample.state;
  const model::Type& type = *sample.resource.type;
  const Regions regions(state, type, columns);
  Alternatives alternatives;
  const auto allows = [&](EntityId id) {
    const Resource resource = Resource::of(state, id, nullptr);
    const Question question{state,         sample.moment, sample.subject,
                            sample.action, resource,      sample.given};
    Predicate granted;
    any_grant(state, question.subject, resource, [&](const Grant& grant, const Route& route) {
      if (!is_live(question, grant)) return false;
      granted = std::move(granted) | conditions(question, columns, state.grants.access(grant),
                                                route.relation, route.sealed);
      return granted.is(true);
    });
    if (judge_rules(question) != Reason::kGranted) return false;
    if (granted.is(true)) return true;
    alternatives.add(regions.rows_of({id}), std::move(granted));
    return false;
  };
  const ListQuery query{sample.subject.ref(), type.action_name(sample.action), type.name,
                        sample.given};
  std::vector<Value> refs;
  for (const std::string& id : list(state, query, sample.moment, allows).ids)
    refs.emplace_back(type.name + ":" + id);
  alternatives.add(is_among(*columns.id, std::move(refs)), Predicate(true));
  return std::move(alternatives).any();
}

Predicate for_action(const Question& sample, const Columns& columns, bool mirrored) {
  if (mirrored || !columns.id) return ByColumns(sample, columns, true).run();
  Predicate stored = by_stored_facts(sample, columns);
  const model::Type& type = *sample.resource.type;
  if (!is_judged_unstored(type, sample.action)) return stored;
  Predicate others = ByColumns(sample, columns, false).run();
  if (others.is(false)) return stored;
  return std::move(stored) | (std::move(others) & Regions(sample.state, type, columns).unstored());
}

}  // namespace

Filter filter(const State& state, const FilterQuery& query, Moment::Clock clock) {
  const TypeId type_id = state.schema->find(query.type);
  if (type_id == model::kNoType) return {};
  const model::Type& type = (*state.schema)[type_id];
  const Columns columns(*state.schema, type, query.mapping);
  Circumstances given = query.given;
  given.resource_properties = nullptr;
  const Moment moment(given.time, clock);
  const Subject subject(state, moment, query.subject);
  const std::span<const model::ActionId> actions = type.expand(query.action);
  if (actions.empty() || subject.suspended()) return {};

  const Resource any_row{&type};
  std::vector<Predicate> parts;
  for (const model::ActionId action : actions) {
    parts.push_back(for_action({state, moment, subject, action, any_row, given}, columns,
                               query.mapping.mirrored));
  }
  return Predicate::all(std::move(parts)).finish();
}

}  // namespace ambit::engine
