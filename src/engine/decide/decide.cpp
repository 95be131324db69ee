#include "engine/decide/decide.h"

#include <algorithm>
#include <array>

#include "engine/decide/grant_step.h"
#include "engine/decide/rule_step.h"

namespace ambit::engine {
namespace {

// A request's two refs, hashed.
struct Keys {
  Entities::Key subject;
  Entities::Key resource;
};

Keys start_look_ups(const State& state, const Request& request) noexcept {
  const auto start = [&](const Ref& ref) {
    const Entities::Key key = state.entities.key(state.schema->find(ref.type), ref.id);
    state.entities.prefetch_slot(key);
    return key;
  };
  return {start(request.subject), start(request.resource)};
}

Decision finish(const State& state, const Request& request, const Keys& keys,
                const Moment& moment) noexcept {
  if (keys.resource.type == model::kNoType) return Decision(Reason::kUnknownResource);
  const model::Type& type = (*state.schema)[keys.resource.type];
  const std::span<const model::ActionId> actions = type.expand(request.action);
  if (actions.empty()) return Decision(Reason::kUnknownAction);

  const Subject subject(state, moment, request.subject, keys.subject.type,
                        state.entities.find(keys.subject));
  const auto judge = [&](const Resource& resource) {
    const Question question{state, moment, subject, actions.front(), resource, request.given};
    return actions.size() == 1 ? decide(question) : decide_each(question, actions);
  };
  const Properties* properties = request.given.resource_properties;
  if (const EntityId stored = state.entities.find(keys.resource); stored != kNoEntity) {
    return judge({&type, keys.resource.id, stored, state.entities[stored].parent, properties});
  }
  const std::optional<Resource> placed = Resource::place(state, type, keys.resource.id, properties);
  return placed ? judge(*placed) : Decision(Reason::kUnknownResource);
}

}  // namespace

Decision decide(const Question& question) noexcept {
  const State& state = question.state;
  const Resource& resource = question.resource;
  if (resource.stored == kNoEntity && !is_judged_unstored(*resource.type, question.action)) {
    return Decision(Reason::kUnknownResource);
  }
  if (question.subject.suspended()) return Decision(Reason::kInactiveSubject);

  const Access* unmet = nullptr;
  bool sealed = false;
  const bool granted =
      any_grant(state, question.subject, resource, [&](const Grant& grant, const Route& route) {
        const Obstacles obstacles = weigh(question, grant, route);
        sealed = sealed || obstacles == kSeal;
        if (obstacles == kRoleWhen) {
          // The least of several, so that the order of records never matters.
          const Access& access = state.grants.access(grant);
          if (access.unmet && (!unmet || *access.unmet < *unmet->unmet)) unmet = &access;
        }
        return obstacles == kNoObstacle;
      });
  if (!granted) {
    return unmet ? Decision(unmet->unmet) : Decision(sealed ? Reason::kSealed : Reason::kNoGrant);
  }
  return Decision(state.ruled_types[resource.type->id] ? judge_rules(question) : Reason::kGranted);
}

Decision decide_each(Question question, std::span<const model::ActionId> actions) noexcept {
  Decision decision;
  for (const model::ActionId action : actions) {
    question.action = action;
    decision = decide(question);
    if (!decision.allowed()) break;
  }
  return decision;
}

Decision check(const State& state, const Request& request, Moment::Clock clock) noexcept {
  return finish(state, request, start_look_ups(state, request), Moment(request.given.time, clock));
}

void check_batch(const State& state, std::span<const Request> requests, Moment::Clock clock,
                 std::span<Decision> decisions) noexcept {
  // Each pass over a group starts the cache misses that the next pass would wait for.
  constexpr std::size_t kGroup = 16;
  std::array<Keys, kGroup> keys;
  const Moment now(std::nullopt, clock);
  for (std::size_t first = 0; first < requests.size(); first += kGroup) {
    const std::size_t count = std::min(kGroup, requests.size() - first);
    for (std::size_t i = 0; i < count; ++i) keys[i] = start_look_ups(state, requests[first + i]);
    for (std::size_t i = 0; i < count; ++i) {
      state.entities.prefetch_entity(keys[i].subject);
      state.entities.prefetch_entity(keys[i].resource);
    }
    for (std::size_t i = 0; i < count; ++i) {
      const Request& request = requests[first + i];
      const Moment own(request.given.time, clock);
      decisions[first + i] = finish(state, request, keys[i], request.given.time ? own : now);
    }
  }
}

}  // namespace ambit::engine
