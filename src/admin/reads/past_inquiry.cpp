#include "admin/reads/past_inquiry.h"

#include "engine/explain/summary.h"
#include "engine/query/queries.h"

namespace ambit::admin {
namespace {

using engine::EntityId;

std::vector<EntityId> if_stored(const engine::State& state, Ref scope) {
  const EntityId id = state.find(scope);
  if (id == engine::kNoEntity) return {};
  return {id};
}

}  // namespace

std::optional<std::string> audited_scope(const Onlooker& caller, std::optional<Ref> named,
                                         std::optional<Ref> subject_matter) {
  const engine::State& state = caller.state();
  if (named) return state.ref(caller.require("read_audit", *named)).to_string();
  const Territory audited(caller.snapshot(), caller.scopes_with("read_audit"), Seals::kStop);
  if (audited.scopes().empty()) forbid();
  EntityId scope =
      subject_matter ? audited.scope_of(state.find(*subject_matter)) : engine::kNoEntity;
  if (audited.scopes().size() == 1) scope = audited.scopes().front();
  if (scope == engine::kNoEntity) return std::nullopt;
  return state.ref(scope).to_string();
}

PastInquiry::PastInquiry(const Snapshot& past, Ref scope, Time then)
    : past_(past), territory_(past, if_stored(past.state(), scope), Seals::kStop), then_(then) {}

bool PastInquiry::covers(Ref resource, std::string_view action, const Circumstances& given) const {
  const EntityId place = place_of(past_.state(), resource, action, given);
  // What was nowhere gets the answer of what was behind a seal, even at the platform.
  const bool nowhere = place == engine::kRoot && past_.state().find(resource) == engine::kNoEntity;
  return !nowhere && territory_.covers(place);
}

std::optional<Decision> PastInquiry::check(const Request& request) const {
  if (!covers(request.resource, request.action, request.given)) return std::nullopt;
  return territory_.discreet(past_.check(dated(request)), request.subject);
}

Listing PastInquiry::list(const ListQuery& query) const { return territory_.list(dated(query)); }

Listing PastInquiry::who(const WhoQuery& query) const {
  if (!covers(query.resource, query.action, query.given)) forbid();
  return territory_.who(dated(query));
}

Listing PastInquiry::actions(const ActionsQuery& query) const {
  if (!covers(query.resource, {}, query.given)) forbid();
  return past_.actions(dated(query));
}

engine::Audited PastInquiry::audited() const {
  return [this](EntityId id) { return territory_.covers(id); };
}

Explanation PastInquiry::explain(const Request& request,
                                 const std::optional<Viewer>& viewer) const {
  const std::optional<Decision> decision = viewer ? std::nullopt : check(request);
  if (!decision) forbid();
  const EntityId subject = past_.state().find(request.subject);
  if (subject != engine::kNoEntity && (territory_.covers(subject) || territory_.names(subject)))
    return engine::explain(past_.state(), dated(request), audited(), nullptr);
  // Any grounds could tell an outsider from someone who does not exist.
  Explanation bare{*decision, {{std::string(request.action), *decision}}};
  bare.sentences = {
      "The subject is not of this scope and has no grant in it, so no grounds are given."};
  return bare;
}

Summary PastInquiry::summary(const SummaryQuery& query) const {
  const SummaryQuery then = dated(query);
  if (query.resource && !covers(*query.resource, {}, query.given)) forbid();
  return engine::summarise(past_.state(), then,
                           {audited(), [&](const ListQuery& one) { return list(one); },
                            [&](const WhoQuery& one) { return who(one); },
                            [&](EntityId /*entry*/) { return then.given; }});
}

}  // namespace ambit::admin
