#include "admin/reads/records.h"

#include <algorithm>
#include <array>

#include "admin/refusal.h"
#include "admin/rights/delegation.h"
#include "engine/change/stored.h"
#include "model/json_writer.h"
#include "model/record_text.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::EntityId;
using engine::Grant;
using engine::kNoEntity;

template <typename Record>
Shown::Record shown(const Record& record) {
  return {model::key_of(record), model::to_json(record)};
}

std::string role_json(const engine::State& state, const std::string& key) {
  const std::string body = model::to_json(*engine::stored_role(state, key));
  return R"({"key":)" + model::json_string(key) + (body == "{}" ? "" : ",") + body.substr(1);
}

// By name, so that a cursor outlives a change of the model.
std::vector<std::string_view> type_names(const engine::State& state) {
  std::vector<std::string_view> names;
  names.reserve(state.schema->types().size());
  for (const model::Type& type : state.schema->types()) names.emplace_back(type.name);
  std::ranges::sort(names);
  return names;
}

bool has_any_right(const Onlooker& caller, EntityId id) {
  if (id == kNoEntity) return false;
  const model::Type& type = caller.state().type_of(id);
  return std::ranges::any_of(type.verbs.names(),
                             [&](const std::string& verb) { return caller.may(verb, id); });
}

std::vector<Grant> grants_to(const engine::State& state, std::string_view to) {
  std::vector<engine::Who> forms;
  if (const EntityId id = state.find(to); id != kNoEntity) {
    forms = engine::forms_naming(state, id);
  } else if (const std::optional<engine::Who> who = engine::find_who(state, to, std::nullopt)) {
    forms.push_back(*who);
  }
  std::vector<Grant> grants;
  for (const engine::Who who : forms)
    std::ranges::copy(engine::grants_to(state, who), std::back_inserter(grants));
  return grants;
}

// The first four fields of a grant's or a rule's key.
std::array<std::string, 4> fields_of(std::string_view key) {
  std::array<std::string, 4> fields;
  for (std::string& field : fields) {
    field = key.substr(0, key.find('\t'));
    key.remove_prefix(std::min(key.size(), field.size() + 1));
  }
  return fields;
}

bool sees_grant(const Onlooker& caller, std::string_view key) {
  const auto [at, to, holding, role] = fields_of(key);
  model::GrantRecord record;
  record.at.value = at;
  record.to.value = to;
  if (!holding.empty()) record.holding = model::Text{holding};
  record.role.value = role;
  const std::optional<Grant> grant = engine::find_grant(caller.state(), record);
  return grant && caller.sees(*grant);
}

bool sees_role(const Onlooker& caller, std::string_view key) {
  const model::Roles& roles = *caller.state().roles;
  const model::RoleId id = roles.find(key);
  return id != model::kNoRole && caller.sees(roles[id]);
}

}  // namespace

Shown Shown::page_of(std::vector<Record> all, const Page& page) {
  std::erase_if(all, [&](const Record& record) { return record.key <= page.after; });
  std::ranges::sort(all, {}, &Record::key);
  const auto repeats = std::ranges::unique(all, {}, &Record::key);
  all.erase(repeats.begin(), repeats.end());
  const bool more = all.size() > page.limit;
  if (more) all.resize(page.limit);
  return {std::move(all), more};
}

std::string show_entity(const Onlooker& caller, Ref ref) {
  return model::to_json(engine::stored_record(caller.state(), caller.require("read", ref)));
}

Shown show_entities(const Onlooker& caller, const EntityQuery& query, const Page& page) {
  const engine::State& state = caller.state();
  if (!query.type.empty() && state.schema->find(query.type) == model::kNoType) {
    throw Refusal(Refusal::Kind::kInvalid, "invalid_parameter",
                  "The model has no type " + model::quote(query.type) + ".", {});
  }
  const Ref after(page.after);
  Shown found;
  if (page.total) found.total = 0;
  for (const std::string_view type : type_names(state)) {
    const bool is_on_page = !found.more && type >= after.type;
    if ((!is_on_page && !page.total) || (!query.type.empty() && type != query.type)) continue;
    const Page rest{type == after.type ? after.id : "",
                    is_on_page ? page.limit - found.records.size() : 0, page.total};
    const Listing listing =
        caller.snapshot().list({caller.ref(), "read", type, caller.given(), query.within,
                                query.direct, query.matching, rest});
    if (found.total) *found.total += listing.total.value_or(0);
    if (!is_on_page) continue;
    for (const std::string& id : listing.ids)
      found.records.push_back(shown(engine::stored_record(state, state.find({type, id}))));
    found.more = listing.more;
  }
  return found;
}

std::string show_model(const engine::State& state) {
  model::JsonObject types;
  for (const std::string_view name : type_names(state)) {
    if (const model::TypeRecord* type = engine::stored_type(state, name))
      types.add_json(name, model::to_json(*type));
  }
  std::vector<std::string_view> keys;
  for (model::RoleId id = 0; id < state.roles->size(); ++id) {
    const model::Role& role = (*state.roles)[id];
    if (role.owner.empty()) keys.emplace_back(role.key);
  }
  std::ranges::sort(keys);
  model::JsonObject roles;
  for (const std::string_view key : keys)
    roles.add_json(key, model::to_json(*engine::stored_role(state, key)));
  return model::JsonObject().add_json("types", types.text()).add_json("roles", roles.text()).text();
}

std::string show_role(const Onlooker& caller, std::string_view key) {
  if (!sees_role(caller, key)) forbid();
  return role_json(caller.state(), std::string(key));
}

Shown show_roles(const Onlooker& caller, const RoleQuery& query, const Page& page) {
  const engine::State& state = caller.state();
  const std::optional<Ref>& usable_at = query.usable_at;
  const EntityId place = usable_at ? state.find(*usable_at) : kNoEntity;
  if (usable_at && !has_any_right(caller, place)) forbid();
  const auto is_usable = [&](const model::Role& role) {
    return role.at[state.entities[place].type] &&
           (role.owner.empty() || state.entities.is_at_or_beneath(place, state.find(role.owner)));
  };
  std::optional<Delegation> delegation;
  if (usable_at && query.assignable) delegation.emplace(caller.standing(), place);
  const model::TextSearch search(query.matching);
  std::vector<Shown::Record> all;
  for (model::RoleId id = 0; id < state.roles->size(); ++id) {
    const model::Role& role = (*state.roles)[id];
    if (role.key <= page.after || (query.owner && Ref(role.owner) != *query.owner) ||
        (usable_at && !is_usable(role)) || (!search.is_in(role.key) && !search.is_in(role.name)))
      continue;
    if (caller.sees(role) && (!delegation || delegation->assigns(*state.roles, id) != kNever))
      all.push_back({role.key, {}});
  }
  Shown found = Shown::page_of(std::move(all), page);
  for (Shown::Record& record : found.records) record.json = role_json(state, record.key);
  return found;
}

Shown show_grants(const Onlooker& caller, std::optional<Ref> at, std::optional<std::string_view> to,
                  const Page& page) {
  const engine::State& state = caller.state();
  const EntityId target = at ? state.find(*at) : kNoEntity;
  if (at && target == kNoEntity) return {};
  std::vector<Grant> grants;
  if (to) {
    grants = grants_to(state, *to);
  } else {
    grants = at ? engine::grants_at(state, target) : caller.own_grants();
  }
  std::vector<Shown::Record> all;
  for (const Grant& grant : grants) {
    if ((!at || grant.place == target) && caller.sees(grant))
      all.push_back(shown(engine::stored_record(state, grant)));
  }
  return Shown::page_of(std::move(all), page);
}

Shown show_rules(const Onlooker& caller, const RuleQuery& query, const Page& page) {
  const engine::State& state = caller.state();
  const std::vector<engine::PlacedRule> rules =
      engine::rules_at(state, caller.require("manage_rules", query.scope));
  std::vector<Shown::Record> all;
  all.reserve(rules.size());
  for (const engine::PlacedRule& rule : rules) {
    const model::RuleRecord record = engine::stored_record(state, rule);
    if ((!query.who || *query.who == record.who.value) &&
        (!query.resource || *query.resource == record.resource.value))
      all.push_back(shown(record));
  }
  return Shown::page_of(std::move(all), page);
}

bool sees_record_of(const Onlooker& caller, const model::Edit& edit) {
  switch (edit.kind) {
    case model::RecordKind::kType:
      return true;
    case model::RecordKind::kRole:
      return sees_role(caller, edit.key);
    case model::RecordKind::kEntity:
      return caller.may("read", caller.state().find(edit.key));
    case model::RecordKind::kGrant:
      return sees_grant(caller, edit.key);
    case model::RecordKind::kRule:
      return caller.may("manage_rules", caller.state().find(fields_of(edit.key).front()));
    case model::RecordKind::kToken:
      break;
  }
  return false;
}

}  // namespace ambit::admin
