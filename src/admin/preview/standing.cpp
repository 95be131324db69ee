#include "admin/preview/standing.h"

#include <algorithm>

namespace ambit::admin::impact {

Standing::Standing(const Setting& setting, const Inquiry& inquiry)
    : setting_(setting), operations_(inquiry.operations), readings_(operations_.size()) {
  // Among too many people, a count of some says more than no count.
  const std::uint64_t reserve = setting.budget.left() / 2;
  const auto add = [&](Twin twin) {
    if (!setting.view.sees_subject(twin)) return;
    if (setting.budget.left() <= reserve) return setting.budget.leave_out();
    persons_.push_back(setting.people.add(twin));
    add_forms(twin, persons_.back());
  };
  std::ranges::for_each(inquiry.people.twins(), add);
  if (inquiry.people.has_stranger()) add(kStranger);
  if (setting.view.is_limited() && setting.view.viewer() != kStranger) {
    for (Actions& actions : operations_) actions.set(kRead);
    add_forms(setting.view.viewer(), std::nullopt);
    for (const Side side : kSides) {
      if (setting.view.viewer()[side] != kNoEntity) landmark(side, setting.view.viewer()[side]);
    }
  }
  for (const auto& [key, form] : forms_) {
    const auto [side, who] = key;
    const engine::State& state = setting.sides[side];
    for (const auto& grant : engine::grants_to(state, who)) add_grant(side, grant, form.persons);
    for (const auto& rule : engine::rules_for(state, who)) add_rule(side, rule, form.persons);
  }
}

void Standing::add_forms(Twin twin, std::optional<Person> person) {
  const Ref ref = setting_.sides.ref(twin);
  for (const Side side : kSides) {
    const engine::State& state = setting_.sides[side];
    const engine::Subject subject = subject_on(setting_.sides, side, twin, ref);
    setting_.budget.spend(2);
    if (subject.suspended() || (twin != kStranger && !subject.known())) continue;
    subject.any_form([&](Who who) {
      // Most principals are named by nothing, and need no entry.
      const bool own = who.kind() == Who::Kind::kPrincipal;
      if (own && state.grants.stakes(who).empty() && engine::rules_for(state, who).empty()) {
        return false;
      }
      const auto [entry, fresh] = forms_.try_emplace({side, who});
      Form& form = entry->second;
      if (fresh && !state.holdings.empty()) {
        const auto stakes = state.grants.stakes(who);
        form.stakes = stakes.begin().count_to(stakes.end());
      }
      // The search for holdings passes each of them.
      setting_.budget.spend_moves(4 + 4 * form.stakes);
      if (person && !is_wildcard(who)) form.persons.push_back(*person);
      return false;
    });
  }
}

void Standing::add_grant(Side side, const engine::Grant& grant, const Persons& persons) {
  const Sides& sides = setting_.sides;
  const engine::State& state = sides[side];
  if (sides.moment().has_expired(state.grants, grant) ||
      !overlap(setting_.extents.of(side, grant).all.operations, operations_)) {
    return;
  }
  add_conditions(side, state.grants.access(grant));
  const Time until = state.grants.until(grant).value_or(Time::max());
  add_audience(landmark(side, grant.place),
               {side, grant.access, until.time_since_epoch().count(), UINT64_MAX}, persons);
  // It covers what is not stored and would stand under its parent.
  const engine::Entity& target = state.entities[grant.place];
  if (target.is(engine::Entity::kAutomatic)) {
    add_audience(landmark(side, target.parent),
                 {side, grant.access, until.time_since_epoch().count(), grant.place}, persons);
  }
}

void Standing::add_rule(Side side, const engine::PlacedRule& rule, const Persons& persons) {
  const Sides& sides = setting_.sides;
  const bool named = rule.resource < engine::Topic::kEvery;
  const model::TypeId type =
      named ? sides[side].entities[rule.resource].type : static_cast<model::TypeId>(rule.resource);
  if (operations_[sides.shared(side, type)].none()) return;
  // Rules are told from grants by a time that none has.
  const auto kind = static_cast<std::int64_t>(rule.rule.who.kind());
  add_audience(landmark(side, named ? rule.resource : rule.scope),
               {side, rule.rule.terms, INT64_MIN + kind, rule.rule.place}, persons);
}

void Standing::add_conditions(Side side, const engine::Access& access) {
  if ((!access.when && access.conditionals.empty()) || !accesses_.emplace(side, &access).second) {
    return;
  }
  const auto add = [&](std::size_t type, const model::Condition& condition) {
    readings_[type].add(condition);
    all_readings_.add(condition);
  };
  for (std::size_t number = 0; number < operations_.size(); ++number) {
    const SharedType& type = setting_.sides.types()[number];
    for (std::size_t i = 0; i < type.actions.size(); ++i) {
      if (!operations_[number][i] || !type.actions[i].id[side]) continue;
      const model::Operation operation = type.in[side]->operation(*type.actions[i].id[side]);
      if (access.when && !access.coverage[operation].empty()) add(number, *access.when);
      for (const auto& permission : access.conditionals_for(operation))
        add(number, *permission.when);
    }
  }
}

void Standing::add_audience(Landmark landmark, const Effect& effect, const Persons& persons) {
  if (!persons.empty()) audiences_[landmark][effect].push_back(&persons);
}

Standing::Landmark Standing::landmark(Side side, EntityId id) {
  if (is_landmark(side, id)) return landmarks_[side].at(id);
  const auto number = static_cast<Landmark>(audiences_.size());
  audiences_.emplace_back();
  const Twin twin = setting_.sides.twin(side, id);
  for (const Side each : kSides) {
    if (twin[each] == kNoEntity) continue;
    marks_[each].add(twin[each]);
    landmarks_[each].emplace(twin[each], number);
  }
  return number;
}

void Standing::split(Landmark landmark, Cohorts& cohorts) const {
  for (const auto& [effect, lists] : audiences_[landmark]) cohorts.split(lists, setting_.budget);
}

void Standing::describe(Side side, Twin twin, std::string& description) const {
  const engine::State& state = setting_.sides[side];
  const Ref ref = setting_.sides.ref(twin);
  const engine::Subject subject = subject_on(setting_.sides, side, twin, ref);
  description += '|';
  if (!subject.known() || subject.suspended()) return;
  description += std::to_string(subject.type());
  for (const model::TypeId group_type : state.type_of(twin[side]).joins) {
    description += subject.is_in_group_of_type(group_type) ? '+' : '-';
  }
  if (!all_readings_.read_subject()) return;
  const engine::Resource root = engine::Resource::of(state, engine::kRoot, nullptr);
  all_readings_.describe_subject({state, setting_.sides.moment(), subject, kRead, root, {}},
                                 description);
}

std::vector<Persons> Standing::first_cohorts() const {
  std::vector<Persons> cohorts;
  std::unordered_map<std::string, std::size_t> numbers;
  for (const Person person : persons_) {
    const Twin twin = setting_.people[person];
    std::string description = twin == kStranger ? "unknown" : "";
    for (const Side side : kSides) describe(side, twin, description);
    setting_.budget.spend_moves(description.size());
    if (setting_.budget.spent()) break;
    const auto [entry, fresh] = numbers.try_emplace(std::move(description), cohorts.size());
    if (fresh) cohorts.emplace_back();
    cohorts[entry->second].push_back(person);
  }
  return cohorts;
}

}  // namespace ambit::admin::impact
