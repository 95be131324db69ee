#include "admin/people.h"

#include <algorithm>

#include "admin/rights/places.h"
#include "admin/rights/support.h"
#include "engine/change/ties.h"
#include "engine/decide/grant_step.h"

namespace ambit::admin {
namespace {

using engine::Grant;
using engine::kNoEntity;
using engine::State;

std::uint32_t email_attribute(const model::Type& type) {
  return type.principal ? type.attribute_names.find("email") : model::NameTable::kMissing;
}

}  // namespace

bool is_person(const model::Type& type) {
  const std::uint32_t email = email_attribute(type);
  return email != model::NameTable::kMissing && type.attributes[email].unique;
}

bool is_person(const State& state, EntityId id) {
  return id != kNoEntity && is_person(state.type_of(id));
}

const std::string* email_of(const State& state, EntityId id) {
  if (id == kNoEntity) return nullptr;
  const std::uint32_t number = email_attribute(state.type_of(id));
  const std::vector<Value>& attrs = state.entities.profile(id).attrs;
  return number < attrs.size() ? attrs[number].if_string() : nullptr;
}

EntityId find_person(const State& state, const model::Type& type, std::string_view login) {
  if (const Ref ref(login); ref.type == type.name && !ref.id.empty()) return state.find(ref);
  return state.links.holder(state.entities, type.id, email_attribute(type), login);
}

std::vector<std::string> who_may(const Snapshot& snapshot, std::string_view action, Ref resource,
                                 Time now) {
  const Properties context = Caller{.mfa = true}.context();
  std::vector<std::string> refs;
  for (const model::Type& type : snapshot.state().schema->types()) {
    if (!type.principal) continue;
    const WhoQuery query{type.name, action, resource, {.context = &context, .time = now}};
    for (const std::string& id : snapshot.who(query).ids)
      refs.push_back(Ref(type.name, id).to_string());
  }
  return refs;
}

bool needs_second_factor(const State& state, const std::string& ref, Time now) {
  const Caller plain{.ref = ref};
  const Caller with_factor{.ref = ref, .mfa = true};
  const Standing without(state, plain, now);
  const Standing with(state, with_factor, now);
  bool needs = false;
  engine::for_each_grant_of(state, without.subject(), [&](const Grant& grant) {
    const model::Condition* when = state.grants.access(grant).when.get();
    if (needs || !when || !without.is_live(grant)) return;
    const engine::Resource target = engine::Resource::of(state, grant.place, nullptr);
    needs = !without.question("read", target).meets(*when) &&
            with.question("read", target).meets(*when);
  });
  return needs;
}

bool is_staff(const State& state, EntityId id) {
  if (id == kNoEntity || !state.type_of(id).principal) return false;
  const Ref ref = state.ref(id);
  const engine::Moment moment(Time::min(), nullptr);
  const engine::Subject subject(state, moment, ref, state.entities[id].type, state.entities.at(id));
  const model::Type& platform = (*state.schema)[model::kPlatform];
  const model::Operation administer = platform.operation(platform.expand("administer").front());
  const auto administers = [&](const Grant& grant, const engine::Route&) {
    return state.grants.access(grant).at_most(administer).reaches(engine::Relation::kSelf);
  };
  if (engine::any_grant(state, subject, engine::Resource::of(state, engine::kRoot, nullptr),
                        administers))
    return true;
  return state.entities[id].parent == engine::kRoot &&
         std::ranges::any_of(engine::grants_to(state, *engine::own_form(state, id)),
                             [&](const Grant& grant) {
                               return is_support(state, grant) ||
                                      (state.grants.until(grant) &&
                                       is_seal_between(state, grant.place, engine::kRoot));
                             });
}

}  // namespace ambit::admin
