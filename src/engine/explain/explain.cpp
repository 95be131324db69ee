#include <algorithm>

#include "engine/decide/decide.h"
#include "engine/explain/findings.h"
#include "engine/query/queries.h"

namespace ambit::engine {
namespace {

Explanation bare_denial(const Request& request, Reason reason, Step step) {
  return {Decision(reason), {{std::string(request.action), Decision(reason), step}}};
}

// For a viewer, the parent that a request claims counts only where the decision uses it. Otherwise
// it would set an absent resource apart from one that is stored elsewhere.
std::optional<Resource> judged_resource(const State& state, const Request& request,
                                        const Sight& sight) {
  std::optional<Resource> resource =
      Resource::resolve(state, request.resource, request.given.resource_properties);
  if (!sight.is_limited() || !resource || resource->stored != kNoEntity) return resource;
  const std::span<const model::ActionId> actions = resource->type->expand(request.action);
  const auto judged = [&](model::ActionId action) {
    return is_judged_unstored(*resource->type, action);
  };
  return !actions.empty() && std::ranges::all_of(actions, judged) ? resource : std::nullopt;
}

Explanation gather(const State& state, const Request& request, const Moment& moment,
                   const Sight& sight) {
  const std::optional<Resource> resource = judged_resource(state, request, sight);
  // What cannot be placed is in no scope but the root.
  EntityId place = kRoot;
  if (resource) place = resource->stored == kNoEntity ? resource->parent : resource->stored;
  const bool trusted = sight.may_ask_about_others(place);
  if (!trusted && !sight.is_viewer(request.subject)) {
    throw Forbidden("asking about someone else takes `decide` at a scope at or above the resource");
  }

  const TypeId type = state.schema->find(request.resource.type);
  if (type == model::kNoType) return bare_denial(request, Reason::kUnknownResource, Step::kAction);
  const std::span<const model::ActionId> actions = (*state.schema)[type].expand(request.action);
  if (actions.empty()) return bare_denial(request, Reason::kUnknownAction, Step::kAction);
  // An absent resource and an unreadable one must look the same.
  const auto discreet = [&] { return bare_denial(request, Reason::kNoGrant, Step::kGrants); };
  if (!resource)
    return trusted ? bare_denial(request, Reason::kUnknownResource, Step::kResource) : discreet();

  const Subject subject(state, moment, request.subject);
  Question question{state, moment, subject, 0, *resource, request.given};
  Explanation explanation{decide_each(question, actions)};
  const bool readable =
      resource->stored != kNoEntity ? sight.sees(place) : place != kRoot && sight.sees(place);
  if (!trusted && !readable && !explanation.decision.allowed()) return discreet();
  for (const model::ActionId action : actions) {
    question.action = action;
    explanation.actions.push_back(find_reasons(question, sight));
  }
  return explanation;
}

}  // namespace

Explanation explain(const State& state, const Request& request, const Hearer& hearer,
                    Moment::Clock clock) {
  const Moment moment(request.given.time, clock);
  Hearer judged = hearer;
  auto* viewer = std::get_if<std::optional<Viewer>>(&judged);
  if (viewer && *viewer && !(*viewer)->context && (*viewer)->ref == request.subject)
    (*viewer)->context = request.given.context;
  const Sight sight(state, moment, judged);
  Explanation explanation = gather(state, request, moment, sight);
  explanation.sentences = put_in_words(state, request, explanation, sight);
  return explanation;
}

}  // namespace ambit::engine
