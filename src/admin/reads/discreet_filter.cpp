#include "admin/reads/discreet_filter.h"

#include <algorithm>
#include <set>

#include "engine/decide/decide.h"
#include "engine/filter/regions.h"

namespace ambit::admin {
namespace {

using engine::EntityId;
using engine::kNoEntity;
using Op = Filter::Op;

// Such a filter is made of the ids of stored entities, so its values alone confine it.
bool goes_by_id(const FilterQuery& query, const model::Type& type) {
  return query.mapping.id && !query.mapping.mirrored &&
         std::ranges::none_of(type.expand(query.action), [&](model::ActionId action) {
           return engine::is_judged_unstored(type, action);
         });
}

// The columns that say which entity a row is, and where it stands.
class Places {
 public:
  Places(const engine::State& state, const FilterQuery& query)
      : state_(state),
        type_((*state.schema)[state.schema->find(query.type)]),
        columns_(*state.schema, type_, query.mapping) {
    if (columns_.id) terms_.push_back(*columns_.id);
    if (goes_by_id(query, type_)) return;
    if (columns_.parent) terms_.push_back(*columns_.parent);
    for (const auto& [type, term] : columns_.ancestors) terms_.push_back(term);
  }

  const model::Type& type() const { return type_; }
  const engine::Columns& columns() const { return columns_; }
  bool is_id(const Term& term) const { return columns_.id && columns_.id->column == term.column; }

  // Whether a test's value names a stored entity that is not `known`.
  bool tells(const Filter& test, const Value& value,
             engine::FunctionRef<bool(EntityId)> known) const {
    const std::string* text = value.if_string();
    return text && std::ranges::any_of(terms_, [&](const Term& term) {
             if (term.column != test.term.column) return false;
             const EntityId id = state_.find(term.prefix + *text);
             return id != kNoEntity && id != engine::kRoot && !known(id);
           });
  }

 private:
  const engine::State& state_;
  const model::Type& type_;
  engine::Columns columns_;
  std::vector<Term> terms_;
};

[[noreturn]] void refuse_telling() {
  throw FilterError(
      "it would name records that the caller may not read; ask with `decide` at the platform, or "
      "search instead, or if the rows repeat the stored facts set `mirrored`");
}

// Without the operands that decide nothing.
Filter junction(Op op, std::vector<Filter> operands) {
  const Op decisive = op == Op::kAnd ? Op::kFalse : Op::kTrue;
  const Op neutral = op == Op::kAnd ? Op::kTrue : Op::kFalse;
  if (std::ranges::count(operands, decisive, &Filter::op) > 0) return {decisive};
  std::erase_if(operands, [&](const Filter& operand) { return operand.op == neutral; });
  if (operands.empty()) return {neutral};
  if (operands.size() == 1) return std::move(operands.front());
  return {op, std::move(operands)};
}

// No row in the territory has a value that is not `known`, so dropping those changes nothing there.
Filter pruned(Filter filter, const Places& places, bool mirrored,
              engine::FunctionRef<bool(EntityId)> known) {
  if (filter.op == Op::kAnd || filter.op == Op::kOr) {
    for (Filter& operand : filter.operands)
      operand = pruned(std::move(operand), places, mirrored, known);
    return junction(filter.op, std::move(filter.operands));
  }
  if (filter.op != Op::kIn && filter.op != Op::kNotIn) return filter;
  const std::size_t dropped = std::erase_if(
      filter.values, [&](const Value& value) { return places.tells(filter, value, known); });
  // Unless rows are mirrored, one could have the id of an entity outside and a parent inside.
  if (dropped > 0 && filter.op == Op::kNotIn && !mirrored && places.is_id(filter.term))
    refuse_telling();
  if (filter.values.empty()) {
    if (filter.op == Op::kIn) return {Op::kFalse};
    filter.op = Op::kNotNull;
  }
  return filter;
}

Filter rows_in(const Territory& territory, const engine::State& state, const Places& places) {
  const engine::Regions regions(state, places.type(), places.columns());
  std::vector<engine::Predicate> parts;
  for (const EntityId scope : territory.scopes()) {
    parts.push_back(regions.beneath(scope, /*through_seals=*/true));
    if (state.entities[scope].type == places.type().id) parts.push_back(regions.rows_of({scope}));
  }
  return engine::Predicate::any(std::move(parts)).finish();
}

bool leaves_out_unknown(const Filter& filter, const Places& places,
                        engine::FunctionRef<bool(EntityId)> known) {
  const auto in_operand = [&](const Filter& one) { return leaves_out_unknown(one, places, known); };
  const auto in_value = [&](const Value& value) { return places.tells(filter, value, known); };
  return std::ranges::any_of(filter.operands, in_operand) ||
         (filter.op == Op::kNotIn && std::ranges::any_of(filter.values, in_value));
}

}  // namespace

Filter confined(Filter whole, const FilterQuery& query, const engine::State& state,
                const Territory& territory) {
  if (whole.op == Op::kFalse) return whole;
  const Places places(state, query);
  const bool by_id = goes_by_id(query, places.type());
  // The columns of a row inside also name what is above its scope.
  std::set<EntityId> above;
  for (const EntityId scope : territory.scopes()) {
    for (EntityId id = scope; !by_id && id != kNoEntity; id = state.entities[id].parent)
      above.insert(id);
  }
  std::vector<Filter> parts;
  parts.push_back(pruned(std::move(whole), places, query.mapping.mirrored,
                         [&](EntityId id) { return territory.covers(id) || above.contains(id); }));
  if (!by_id) parts.push_back(rows_in(territory, state, places));
  return junction(Op::kAnd, std::move(parts));
}

void refuse_if_telling(const Filter& filter, const FilterQuery& query, const engine::State& state,
                       engine::FunctionRef<bool(EntityId)> known) {
  if (filter.op != Op::kFalse && leaves_out_unknown(filter, Places(state, query), known))
    refuse_telling();
}

}  // namespace ambit::admin
