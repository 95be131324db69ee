#include "admin/reads/past_inquiry.h"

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

}  // namespace ambit::admin
