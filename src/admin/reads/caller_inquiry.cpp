#include "admin/reads/caller_inquiry.h"

#include <algorithm>
#include <array>

#include "admin/reads/discreet_filter.h"
#include "engine/explain/summary.h"

namespace ambit::admin {

using engine::EntityId;
using engine::kRoot;

namespace {

bool only_creates(const engine::State& state, const ListQuery& query) {
  const model::TypeId type = state.schema->find(query.type);
  return type != model::kNoType &&
         std::ranges::equal((*state.schema)[type].expand(query.action), std::array{model::kCreate});
}

}  // namespace

// The circumstances in which a question is judged. It forbids one that the caller may not ask.
class CallerInquiry::Terms {
 public:
  Terms(const CallerInquiry& inquiry, Ref subject, const Circumstances& asked, bool trusted)
      : given_(asked) {
    const Circumstances& own = inquiry.caller_.given();
    given_.time = own.time;
    if (!inquiry.is_caller(subject)) {
      if (!trusted) forbid();
      return;
    }
    given_.context = own.context;
    if (!trusted) given_.subject_properties = nullptr;
    if (!trusted || !asked.context) return;
    // What the server knows of the caller fills in for what they leave out.
    context_ = *asked.context;
    for (const Property& known : own.context->entries()) {
      if (!context_.find(known.name)) context_.set(known.name, known.value);
    }
    given_.context = &context_;
  }
  Terms(const Terms&) = delete;
  Terms& operator=(const Terms&) = delete;
  ~Terms() = default;

  const Circumstances& given() const { return given_; }
  // The result views this object.
  template <typename Query>
  Query of(Query query) const {
    query.given = given_;
    return query;
  }

 private:
  Properties context_;
  Circumstances given_;
};

CallerInquiry::CallerInquiry(const Snapshot& snapshot, const Caller& caller, Time now)
    : caller_(snapshot, caller, now), decides_everywhere_(caller_.may("decide", kRoot)) {}

bool CallerInquiry::decides_at(EntityId place) const {
  if (decides_everywhere_) return true;
  const engine::State& state = caller_.state();
  for (; place != kRoot; place = state.entities[place].parent) {
    if (state.type_of(place).scope && caller_.may("decide", place)) return true;
  }
  return false;
}

bool CallerInquiry::decides_on(Ref resource, std::string_view action,
                               const Circumstances& given) const {
  return decides_everywhere_ || decides_at(place_of(caller_.state(), resource, action, given));
}

const Territory& CallerInquiry::territory() const {
  if (territory_) return *territory_;
  return territory_.emplace(
      caller_.snapshot(), decides_everywhere_ ? std::vector{kRoot} : caller_.scopes_with("decide"),
      Seals::kPassed);
}

// As an explanation does, it tells of the model, the root, the caller and what they may read.
bool CallerInquiry::may_know_of(const Request& request) const {
  const engine::State& state = caller_.state();
  const model::TypeId type = state.schema->find(request.resource.type);
  if (type == model::kNoType || (*state.schema)[type].expand(request.action).empty()) return true;
  const EntityId place = place_of(state, request.resource, request.action, request.given);
  if (place == kRoot) return state.find(request.resource) == kRoot;
  return is_caller(state.ref(place)) || caller_.may("read", place);
}

std::optional<Decision> CallerInquiry::check(const Request& request) const {
  const bool trusted = decides_on(request.resource, request.action, request.given);
  if (!trusted && !is_caller(request.subject)) return std::nullopt;
  const Terms terms(*this, request.subject, request.given, trusted);
  Decision decision = caller_.snapshot().check(terms.of(request));
  if (trusted && decision.reason() == Reason::kInactiveSubject)
    return territory().discreet(decision, request.subject);
  if (trusted || decision.allowed() || may_know_of(request)) return decision;
  return Decision(Reason::kNoGrant);
}

std::vector<std::optional<Decision>> CallerInquiry::check_batch(
    std::span<const Request> requests) const {
  const auto about_caller = [&](const Request& request) { return is_caller(request.subject); };
  if (!decides_everywhere_ || std::ranges::any_of(requests, about_caller))
    return Inquiry::check_batch(requests);
  return OpenInquiry(caller_.snapshot()).check_batch(requests);
}

Listing CallerInquiry::list(const ListQuery& query) const {
  const Terms inside(*this, query.subject, query.given, true);
  if (!is_caller(query.subject)) {
    if (territory().scopes().empty()) forbid();
    return territory().list(inside.of(query));
  }
  const Terms outside(*this, query.subject, query.given, false);
  const bool claims_nothing =
      !query.given.subject_properties && *inside.given().context == *outside.given().context;
  // The right to create one is no right to know of those that exist.
  const bool could_tell = !decides_everywhere_ && only_creates(caller_.state(), query);
  if (!could_tell && (claims_nothing || territory().scopes().empty()))
    return caller_.snapshot().list(outside.of(query));
  // As in a check, what they claim counts only where they have `decide`.
  Listing trusted = territory().list(inside.of(query));
  if (decides_everywhere_) return trusted;
  return joined(std::move(trusted),
                list_only(caller_.snapshot(), outside.of(query),
                          [&](EntityId id) {
                            return !territory().covers(id) &&
                                   (!could_tell || !caller_.hold_on(id).empty());
                          }),
                query.page);
}

Listing CallerInquiry::who(const WhoQuery& query) const {
  const Terms terms(*this, {}, query.given, decides_on(query.resource, query.action, query.given));
  return decides_everywhere_ ? caller_.snapshot().who(terms.of(query))
                             : territory().who(terms.of(query));
}

Listing CallerInquiry::actions(const ActionsQuery& query) const {
  const Terms terms(*this, query.subject, query.given, decides_on(query.resource, {}, query.given));
  return caller_.snapshot().actions(terms.of(query));
}

Explanation CallerInquiry::explain(const Request& request,
                                   const std::optional<Viewer>& viewer) const try {
  const bool for_another = viewer && !is_caller(viewer->ref);
  if (for_another && !decides_everywhere_) forbid();
  const Terms terms(*this, request.subject, request.given,
                    decides_on(request.resource, request.action, request.given));
  return caller_.snapshot().explain(
      terms.of(request), for_another ? *viewer : Viewer{caller_.ref(), caller_.given().context});
} catch (const Forbidden&) {
  forbid();
}

Summary CallerInquiry::summary(const SummaryQuery& query) const {
  const Ref subject = query.subject.value_or(Ref());
  const bool may_ask =
      query.resource ? decides_on(*query.resource, {}, query.given) : !territory().scopes().empty();
  const Terms inside(*this, subject, query.given, may_ask);
  const Terms outside(*this, subject, query.given, !is_caller(subject));
  const auto list_resources = [&](ListQuery one) {
    one.given = query.given;
    return list(one);
  };
  const auto given_for = [&](EntityId entry) {
    return query.resource || territory().covers(entry) ? inside.given() : outside.given();
  };
  return engine::summarise(caller_.state(), inside.of(query),
                           {Viewer{caller_.ref(), caller_.given().context}, list_resources,
                            [&](const WhoQuery& one) { return who(one); }, given_for});
}

Filter CallerInquiry::filter(const FilterQuery& query) const {
  const bool own = is_caller(query.subject);
  const bool trusted = own ? decides_everywhere_ : !territory().scopes().empty();
  const Terms terms(*this, query.subject, query.given, trusted);
  Filter whole = caller_.snapshot().filter(terms.of(query));
  if (decides_everywhere_) return whole;
  if (!own) return confined(std::move(whole), query, caller_.state(), territory());
  refuse_if_telling(whole, query, caller_.state(),
                    [&](EntityId id) { return territory().covers(id) || caller_.may("read", id); });
  return whole;
}

}  // namespace ambit::admin
