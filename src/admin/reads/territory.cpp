#include "admin/reads/territory.h"

#include <algorithm>
#include <iterator>

#include "engine/decide/decide.h"
#include "engine/query/candidates.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::EntityId;
using engine::kNoEntity;
using engine::kRoot;

// How many results `only` looks at in one step.
constexpr std::size_t kStep = 4096;

bool can_hold_a_seal(const engine::State& state, EntityId scope) {
  return std::ranges::any_of(state.schema->types(), [&](const model::Type& type) {
    return type.sealed && state.type_of(scope).beneath[type.id];
  });
}

template <typename Query, typename Ask>
Listing only(const Snapshot& snapshot, Ask ask, const Query& query,
             engine::FunctionRef<bool(EntityId)> keep) {
  const Page& page = query.page;
  Listing kept = engine::no_results(page);
  std::string after(page.total ? "" : page.after);
  for (bool more = true; more && (page.total || !kept.more);) {
    Query step = query;
    step.page = {after, kStep};
    const Listing found = (snapshot.*ask)(step);
    for (const std::string& id : found.ids) {
      if (!keep(snapshot.state().find({query.type, id}))) continue;
      if (kept.total) ++*kept.total;
      if (id <= page.after) continue;
      kept.more = kept.ids.size() == page.limit;
      if (!kept.more) kept.ids.push_back(id);
    }
    more = found.more;
    if (more) after = found.ids.back();
  }
  return kept;
}

}  // namespace

Territory::Territory(const Snapshot& snapshot, std::vector<EntityId> scopes, Seals seals)
    : snapshot_(snapshot), scopes_(std::move(scopes)), seals_(seals) {
  std::vector<EntityId> outermost;
  std::ranges::copy_if(scopes_, std::back_inserter(outermost), [&](EntityId scope) {
    const engine::Entity& entity = snapshot.state().entities[scope];
    return (seals == Seals::kStop && entity.is(engine::Entity::kSealed)) || !covers(entity.parent);
  });
  scopes_ = std::move(outermost);
}

EntityId Territory::scope_of(EntityId id) const {
  const engine::Entities& entities = snapshot_.state().entities;
  for (; id != kNoEntity; id = entities[id].parent) {
    if (std::ranges::binary_search(scopes_, id)) return id;
    if (seals_ == Seals::kStop && entities[id].is(engine::Entity::kSealed)) break;
  }
  return kNoEntity;
}

Listing Territory::list(const ListQuery& query) const {
  const auto has_seals = [&](EntityId scope) { return can_hold_a_seal(snapshot_.state(), scope); };
  if (seals_ == Seals::kPassed || std::ranges::none_of(scopes_, has_seals))
    return list_past_seals(query);
  return list_only(snapshot_, query, [&](EntityId id) { return covers(id); });
}

bool Territory::is_stranger(EntityId principal) const {
  const engine::State& state = snapshot_.state();
  if (principal == kNoEntity || covers(principal)) return false;
  EntityId seal = principal;
  while (seal != kNoEntity && !state.entities[seal].is(engine::Entity::kSealed))
    seal = state.entities[seal].parent;
  const auto is_inside = [&](EntityId scope) {
    return state.entities.is_at_or_beneath(scope, seal);
  };
  return seal != kNoEntity && std::ranges::none_of(scopes_, is_inside) && !names(principal);
}

bool Territory::names(EntityId principal) const {
  const engine::State& state = snapshot_.state();
  const Ref ref = state.ref(principal);
  const engine::Moment moment(Time::min(), nullptr);
  return engine::Subject(state, moment, ref).any_form([&](engine::Who who) {
    return who.kind() < engine::Who::Kind::kHolding &&
           std::ranges::any_of(
               state.grants.stakes(who), [&](const auto& stake) { return covers(stake.target); });
  });
}

Listing Territory::who(const WhoQuery& query) const {
  return only(snapshot_, &Snapshot::who, query, [&](EntityId id) { return !is_stranger(id); });
}

Decision Territory::discreet(Decision decision, Ref subject) const {
  if (decision.reason() != Reason::kInactiveSubject ||
      !is_stranger(snapshot_.state().find(subject)))
    return decision;
  return Decision(Reason::kNoGrant);
}

Listing Territory::list_past_seals(const ListQuery& query) const {
  const engine::State& state = snapshot_.state();
  const EntityId within = query.within ? state.find(*query.within) : kRoot;
  if (covers(within)) return snapshot_.list(query);
  Listing all = engine::no_results(query.page);
  if (within == kNoEntity) return all;
  for (const EntityId scope : scopes_) {
    const EntityId parent = state.entities[scope].parent;
    if (query.direct ? parent != within : !state.entities.is_at_or_beneath(scope, within)) continue;
    all = joined(std::move(all), list_itself(scope, query), query.page);
    if (query.direct) continue;
    ListQuery beneath = query;
    beneath.within = state.ref(scope);
    all = joined(std::move(all), snapshot_.list(beneath), query.page);
  }
  return all;
}

Listing Territory::list_itself(EntityId scope, const ListQuery& query) const {
  const Ref ref = snapshot_.state().ref(scope);
  Listing listing = engine::no_results(query.page);
  if (ref.type != query.type || !snapshot_.check({query.subject, query.action, ref, query.given}))
    return listing;
  if (!engine::has_text(snapshot_.state(), scope, model::TextSearch(query.matching)))
    return listing;
  if (listing.total) listing.total = 1;
  if (ref.id > query.page.after) listing.ids.emplace_back(ref.id);
  return listing;
}

EntityId place_of(const engine::State& state, Ref resource, std::string_view action,
                  const Circumstances& given) {
  const auto resolved = engine::Resource::resolve(state, resource, given.resource_properties);
  if (!resolved) return kRoot;
  if (resolved->stored != kNoEntity) return resolved->stored;
  // A claimed parent counts only where the decision uses it. Otherwise it would set an absent
  // resource apart from one that is stored elsewhere.
  const std::span<const model::ActionId> actions = resolved->type->expand(action);
  const auto is_judged = [&](model::ActionId one) {
    return engine::is_judged_unstored(*resolved->type, one);
  };
  const bool judged =
      action.empty() || (!actions.empty() && std::ranges::all_of(actions, is_judged));
  return judged ? resolved->parent : kRoot;
}

Listing list_only(const Snapshot& snapshot, const ListQuery& query,
                  engine::FunctionRef<bool(EntityId)> keep) {
  return only(snapshot, &Snapshot::list, query, keep);
}

Listing joined(Listing first, Listing second, const Page& page) {
  std::vector<std::string>& ids = first.ids;
  const auto middle = static_cast<std::ptrdiff_t>(ids.size());
  std::ranges::move(second.ids, std::back_inserter(ids));
  std::ranges::inplace_merge(ids, ids.begin() + middle);
  first.more = first.more || second.more || ids.size() > page.limit;
  if (ids.size() > page.limit) ids.resize(page.limit);
  if (first.total) *first.total += second.total.value_or(0);
  return first;
}

}  // namespace ambit::admin
