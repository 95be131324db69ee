// From a request's text to the decision. At a million entities the time is cache misses, so the
// look-ups go in steps, each of which starts the misses that the next would wait for.

#include <algorithm>
#include <array>

#include "engine/decide/decide.h"

namespace ambit::engine {
namespace {

struct LookUp {
  Entities::Key key;
  Entities::Guess guessed;
};

struct LookUps {
  LookUp subject;
  LookUp resource;
};

void hash_refs(const State& state, const Request& request, LookUps& refs) noexcept {
  refs.resource.key =
      state.entities.key(state.schema->find(request.resource.type), request.resource.id);
  refs.subject.key =
      state.entities.key(state.schema->find(request.subject.type), request.subject.id);
}

void prefetch_slots(const State& state, const LookUps& refs) noexcept {
  state.entities.prefetch_slot(refs.resource.key);
  state.entities.prefetch_slot(refs.subject.key);
}

void guess_entities(const State& state, LookUps& refs) noexcept {
  refs.resource.guessed = state.entities.guess(refs.resource.key);
  refs.subject.guessed = state.entities.guess(refs.subject.key);
}

// The resource's parent and first group, and the grants there to the subject's first group.
void prefetch_nearest(const State& state, const LookUps& refs) noexcept {
  const auto [parent, group] = refs.resource.guessed.neighbours;
  const EntityId joined = refs.subject.guessed.neighbours.group;
  prefetch(&state.entities[parent]);
  prefetch(&state.entities[group == kNoEntity ? kRoot : group]);
  state.grants.directory().prefetch(
      {parent, joined == kNoEntity ? Who(Who::Kind::kPrincipal, refs.subject.guessed.id)
                                   : Who(Who::Kind::kGroup, joined)});
}

// Among very many grants, each crowd on the way up costs a miss or two.
void prefetch_crowds(const State& state, const LookUps& refs) noexcept {
  const Entities::Found subject = refs.subject.guessed;
  const Directory<Grant>& grants = state.grants.directory();
  if (grants.size() < Entities::kCachedRecords || !subject.entity) return;
  for (Entities::Found node = refs.resource.guessed; node.entity;
       node = state.entities.at(node.entity->parent)) {
    if (!node.entity->grantees.is_crowd()) continue;
    grants.prefetch({node.id, Who(Who::Kind::kPrincipal, subject.id)});
    grants.prefetch({node.id, Who(Who::Kind::kGroup, subject.entity->groups[0])});
  }
}

Decision finish(const State& state, const Request& request, const LookUps& refs,
                const Moment& moment) noexcept {
  if (refs.resource.key.type == model::kNoType) return Decision(Reason::kUnknownResource);
  const model::Type& type = (*state.schema)[refs.resource.key.type];
  const std::span<const model::ActionId> actions = type.expand(request.action);
  if (actions.empty()) return Decision(Reason::kUnknownAction);

  const Subject subject(state, moment, request.subject, refs.subject.key.type,
                        state.entities.confirm(refs.subject.key, refs.subject.guessed));
  const auto judge = [&](const Resource& resource) {
    const Question question{state, moment, subject, actions.front(), resource, request.given};
    return actions.size() == 1 ? decide(question) : decide_each(question, actions);
  };
  const std::string_view id = request.resource.id;
  const Properties* properties = request.given.resource_properties;
  const Entities::Found stored = state.entities.confirm(refs.resource.key, refs.resource.guessed);
  if (stored.entity) return judge({&type, id, stored.id, stored.entity->parent, properties});
  const std::optional<Resource> placed = Resource::place(state, type, id, properties);
  return placed ? judge(*placed) : Decision(Reason::kUnknownResource);
}

}  // namespace

[[gnu::flatten]] Decision check(const State& state, const Request& request,
                                Moment::Clock clock) noexcept {
  LookUps refs;
  hash_refs(state, request, refs);
  prefetch_slots(state, refs);
  guess_entities(state, refs);
  prefetch_nearest(state, refs);
  prefetch_crowds(state, refs);
  return finish(state, request, refs, Moment(request.given.time, clock));
}

[[gnu::flatten]] void check_batch(const State& state, std::span<const Request> requests,
                                  Moment::Clock clock, std::span<Decision> decisions) noexcept {
  // A prefetch that misses the TLB holds up what follows it, so each step is a short loop of its
  // own, in which the processor overlaps many of them.
  constexpr std::size_t kGroup = 32;
  std::array<LookUps, kGroup> all;
  const Moment now(std::nullopt, clock);
  for (std::size_t first = 0; first < requests.size(); first += kGroup) {
    const std::span<LookUps> group =
        std::span(all).first(std::min(kGroup, requests.size() - first));
    for (std::size_t i = 0; i < group.size(); ++i) hash_refs(state, requests[first + i], group[i]);
    for (const LookUps& refs : group) prefetch_slots(state, refs);
    for (LookUps& refs : group) guess_entities(state, refs);
    for (const LookUps& refs : group) prefetch_nearest(state, refs);
    for (std::size_t i = 0; i < group.size(); ++i) {
      const Request& request = requests[first + i];
      const Moment own(request.given.time, clock);
      decisions[first + i] = finish(state, request, group[i], request.given.time ? own : now);
    }
  }
}

}  // namespace ambit::engine
