#include "admin/preview/sides.h"

#include <algorithm>

namespace ambit::admin::impact {
namespace {

constexpr std::string_view kUnstoredId = "(new)";

void add_actions(Side side, SharedType& shared) {
  const model::Type& type = *shared.in[side];
  for (model::ActionId action = 0; action < type.action_count; ++action) {
    const std::string_view name = type.action_name(action);
    auto found = std::ranges::find(shared.actions, name, &SharedType::Action::name);
    if (found == shared.actions.end()) found = shared.actions.insert(found, {name});
    found->id[side] = action;
  }
}

}  // namespace

Sides::Sides(const engine::State& before, const engine::State& after, Time now)
    : states_{&before, &after}, moment_(now, nullptr) {
  add_types(kAfter);
  add_types(kBefore);
  for (std::size_t holder = 0; holder < types_.size(); ++holder) add_facets(holder);
  while (std::ranges::count(types_, stranger_type_, &SharedType::name) > 0) stranger_type_ += '?';
}

void Sides::add_types(Side side) {
  for (const model::Type& type : states_[side]->schema->types()) {
    std::size_t number = side == kAfter ? model::kNoType : states_[kAfter]->schema->find(type.name);
    if (number == model::kNoType) {
      number = types_.size();
      types_.push_back({type.name});
    }
    shared_[side].push_back(number);
    types_[number].in[side] = &type;
    add_actions(side, types_[number]);
  }
}

void Sides::add_facets(std::size_t holder) {
  const Both<const model::Type*> outer = types_[holder].in;
  std::vector<Facet>& facets = types_[holder].facets;
  facets.push_back({holder, Stance::kStored});
  for (std::size_t type = 0; type < types_.size(); ++type) {
    bool under = false;
    bool in = false;
    for (const Side side : kSides) {
      const model::Type* const inner = types_[type].in[side];
      if (!inner || !outer[side]) continue;
      under = under || inner->parents[outer[side]->id];
      in = in || outer[side]->members[inner->id];
    }
    if (under) facets.push_back({type, Stance::kUnder});
    if (in) facets.push_back({type, Stance::kIn});
  }
}

Twin Sides::twin(Side side, EntityId id) const {
  Twin twin{id, id};
  twin[1 - side] = states_[1 - side]->find(states_[side]->ref(id));
  return twin;
}

Ref Sides::ref(Twin twin) const {
  if (twin == kStranger) return {stranger_type_, "subject"};
  const Side side = twin[kAfter] == kNoEntity ? kBefore : kAfter;
  return states_[side]->ref(twin[side]);
}

std::size_t Sides::type_of(Twin twin) const {
  const Side side = twin[kAfter] == kNoEntity ? kBefore : kAfter;
  return shared(side, states_[side]->entities[twin[side]].type);
}

Operations Sides::operations_of(Side side, model::TypeId type,
                                const model::ActionSet& actions) const {
  Operations operations = no_operations();
  const std::size_t number = shared(side, type);
  for (std::size_t i = 0; i < types_[number].actions.size(); ++i) {
    const std::optional<model::ActionId> id = types_[number].actions[i].id[side];
    operations[number][i] = id && actions[*id];
  }
  return operations;
}

Operations Sides::operations_where(Side side,
                                   engine::FunctionRef<bool(model::Operation)> keep) const {
  Operations operations = no_operations();
  for (const std::size_t number : shared_[side]) {
    const SharedType& type = types_[number];
    for (std::size_t i = 0; i < type.actions.size(); ++i) {
      const std::optional<model::ActionId> id = type.actions[i].id[side];
      operations[number][i] = id && keep(type.in[side]->operation(*id));
    }
  }
  return operations;
}

Actions Sides::asked(const Facet& facet, const Operations& operations) const {
  const auto external = [](const model::Type* type) { return type && type->external; };
  if (facet.stance == Stance::kStored || std::ranges::any_of(types_[facet.type].in, external)) {
    return operations[facet.type];
  }
  return operations[facet.type] & Actions().set(model::kCreate);
}

std::optional<engine::Resource> Sides::resource(Side side, EntityId id, const Facet& facet,
                                                Properties& properties) const {
  const engine::State& state = *states_[side];
  const model::Type* const type = types_[facet.type].in[side];
  if (id == kNoEntity || !type) return std::nullopt;
  if (facet.stance == Stance::kStored) return engine::Resource::of(state, id, nullptr);
  engine::Resource resource{type, kUnstoredId, kNoEntity, id};
  if (facet.stance == Stance::kIn) {
    const engine::Entity& group = state.entities[id];
    if (group.is(engine::Entity::kAutomatic) || !state.type_of(id).members[type->id]) {
      return std::nullopt;
    }
    properties.set("groups", Value::List{state.ref(id).to_string()});
    resource.parent = group.parent;
    resource.properties = &properties;
  }
  if (!type->parents[state.entities[resource.parent].type]) return std::nullopt;
  return resource;
}

}  // namespace ambit::admin::impact
