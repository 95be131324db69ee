#include "engine/decide/decide.h"
#include "engine/decide/grant_step.h"
#include "engine/decide/rule_step.h"
#include "engine/filter/by_columns.h"
#include "engine/filter/regions.h"
#include "engine/filter/residue.h"
#include "engine/query/queries.h"

namespace ambit::engine {
namespace {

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
      granted = std::move(granted) | residue(question, columns, state.grants.access(grant),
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
  if (mirrored || !columns.id) return by_columns(sample, columns, true);
  Predicate stored = by_stored_facts(sample, columns);
  const model::Type& type = *sample.resource.type;
  if (!is_judged_unstored(type, sample.action)) return stored;
  Predicate others = by_columns(sample, columns, false);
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
