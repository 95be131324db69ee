#include "accounts/sso/provisioning.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "accounts/sso/fetch.h"
#include "admin/people.h"
#include "model/text.h"
#include "service/secrets.h"
#include "service/suspensions.h"

namespace ambit::accounts::sso {
namespace {

using engine::EntityId;
using engine::kNoEntity;
using model::quote;

bool is_manual_group(const engine::State& state, EntityId id) {
  return id != kNoEntity && state.type_of(id).group &&
         !state.entities[id].is(engine::Entity::kAutomatic);
}

// Null unless people of the type can be created there.
const model::Type* type_to_create(const engine::State& state, const Settings& settings) {
  const model::TypeId id = state.schema->find(settings.create_type);
  const EntityId parent = state.find(settings.create_parent);
  if (id == model::kNoType || parent == kNoEntity) return nullptr;
  const model::Type& type = (*state.schema)[id];
  return admin::is_person(type) && type.parents[state.entities[parent].type] ? &type : nullptr;
}

}  // namespace

std::vector<std::string> idle_settings(const engine::State& state, const Settings& settings) {
  std::vector<std::string> found;
  for (const auto& [group, theirs] : settings.groups) {
    if (is_manual_group(state, state.find(group))) continue;
    found.push_back(fmt::format("provider {} maps {} to {}, which is no group that one joins",
                                quote(settings.name), quote(theirs), quote(group)));
  }
  if (!settings.create_type.empty() && !type_to_create(state, settings)) {
    found.push_back(fmt::format("provider {} cannot create people of type {} under {}",
                                quote(settings.name), quote(settings.create_type),
                                quote(settings.create_parent)));
  }
  return found;
}

std::string create_person(service::Transaction& transaction, const Settings& settings,
                          const Person& person) {
  const engine::State& state = transaction.state();
  const model::Type* type = type_to_create(state, settings);
  if (!type || service::is_suspended(state, settings.create_parent)) {
    throw Rejection(fmt::format("the subject {} has no account; an administrator's link gives one",
                                quote(person.subject)));
  }
  // Random, so that nobody can have made it, or grants to it, beforehand.
  std::string ref = fmt::format("{}:{}-{}", type->name, settings.name, service::random_id());
  model::Change change;
  const model::Position at{change.diagnostics.add_file("the provider")};
  model::EntityRecord& record = change.put.entities.emplace_back().record;
  record.id = {ref, at};
  record.parent = {settings.create_parent, at};
  if (!model::id_fault(person.name)) record.name = person.name;
  if (person.email.find('@') != std::string::npos && !model::id_fault(person.email)) {
    if (admin::find_person(state, *type, person.email) != kNoEntity)
      throw Rejection("another account has that email; an administrator's link leads into it");
    record.attrs.push_back({{"email", at}, person.email, at});
  }
  transaction.change(std::move(change), admin::Caller::the_operator());
  return ref;
}

void align_groups(service::Transaction& transaction, const Settings& settings,
                  const std::string& principal, const std::vector<std::string>& theirs) {
  const engine::State& state = transaction.state();
  const EntityId id = state.find(principal);
  std::map<std::string, bool> belongs;
  for (const auto& [group, name] : settings.groups)
    belongs[group] = belongs[group] || std::ranges::count(theirs, name) > 0;
  model::Change change;
  const model::Position at{change.diagnostics.add_file("the provider")};
  for (const auto& [ref, wanted] : belongs) {
    const EntityId group = state.find(ref);
    if (!is_manual_group(state, group) ||
        state.entities[group].parent != state.entities[id].parent ||
        !state.type_of(group).members[state.entities[id].type] ||
        std::ranges::binary_search(state.entities.groups(id), group) == wanted)
      continue;
    const model::Membership membership{{ref, at}, {principal, at}};
    wanted ? change.put.memberships.push_back(membership)
           : change.remove.memberships.push_back(membership);
  }
  transaction.change(std::move(change), admin::Caller::the_operator());
}

}  // namespace ambit::accounts::sso
