#include "admin/reads/members.h"

#include <algorithm>
#include <map>

#include "admin/people.h"
#include "engine/change/stored.h"
#include "engine/query/candidates.h"
#include "model/json_writer.h"
#include "model/record_text.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::EntityId;
using engine::kNoEntity;

// `member` may also be `anyone` or `type:*`.
model::JsonObject introduce(const engine::State& state, const std::string& member) {
  model::JsonObject object;
  object.add("member", member);
  const EntityId id = state.find(member);
  if (id == kNoEntity) return object;
  if (const std::string& name = state.entities.profile(id).name; !name.empty())
    object.add("name", name);
  if (const std::string* email = email_of(state, id)) object.add("email", *email);
  return object;
}

std::string role_json(const model::GrantRecord& grant) {
  const auto texts = [](const std::vector<model::Text>& list) {
    return model::json_array(list, [](const auto& text) { return model::json_string(text.value); });
  };
  model::JsonObject object;
  object.add("role", grant.role.value);
  if (grant.holding) object.add("holding", grant.holding->value);
  if (!grant.with.empty()) object.add_json("with", texts(grant.with));
  if (!grant.without.empty()) object.add_json("without", texts(grant.without));
  if (grant.until) object.add("until", format_time(*grant.until));
  return object.text();
}

bool is_sought(const engine::State& state, EntityId id, const model::TextSearch& search) {
  if (engine::has_text(state, id, search)) return true;
  const std::string* email = email_of(state, id);
  return email && search.is_in(*email);
}

// The principal, group or scope that its `to` names. kNoEntity for `anyone` and `type:*`.
EntityId grantee_of(const engine::State& state, engine::Who who) {
  if (who.kind() == engine::Who::Kind::kHolding) return state.holdings[who].at;
  return who.kind() < engine::Who::Kind::kHolding ? who.number() : kNoEntity;
}

engine::Rosters::Range roster_of(const engine::State& state, EntityId group, model::TypeId type,
                                 std::string_view after) {
  using Shelf = engine::Rosters::Shelf;
  const engine::Entity& entity = state.entities[group];
  if (entity.is(engine::Entity::kAutomatic))
    return state.rosters.range(state.entities, entity.parent, Shelf::kChildren, type, after);
  return state.rosters.range(state.entities, group, Shelf::kMembers, type, after);
}

}  // namespace

Shown show_members(const Onlooker& caller, Ref at, std::string_view matching, const Page& page) {
  const engine::State& state = caller.state();
  const model::TextSearch search(matching);
  // The first of them, and one more. A scope may have very many.
  std::map<std::string, std::vector<engine::Grant>> members;
  std::string to;
  for (const engine::Grant& grant : engine::grants_at(state, caller.require("list_members", at))) {
    const EntityId id = grantee_of(state, grant.who);
    if (id == kNoEntity) {
      to = engine::stored_record(state, grant).to.value;
    } else {
      to.assign(state.type_of(id).name).append(":").append(state.entities.id_text(id));
    }
    if (to <= page.after || (members.size() > page.limit && to > members.rbegin()->first) ||
        !(id == kNoEntity ? search.is_in(to) : is_sought(state, id, search)))
      continue;
    members[to].push_back(grant);
    if (members.size() > page.limit + 1) members.erase(std::prev(members.end()));
  }
  Shown found{.more = members.size() > page.limit};
  for (const auto& [member, grants] : members) {
    if (found.records.size() == page.limit) break;
    std::vector<model::GrantRecord> records;
    for (const engine::Grant& grant : grants)
      records.push_back(engine::stored_record(state, grant));
    std::ranges::sort(records, {}, [](const auto& grant) { return model::key_of(grant); });
    found.records.push_back(
        {member,
         introduce(state, member).add_json("roles", model::json_array(records, role_json)).text()});
  }
  return found;
}

Shown show_group(const Onlooker& caller, Ref group, std::string_view matching, const Page& page) {
  const engine::State& state = caller.state();
  const EntityId id = state.find(group);
  const bool sees_all = caller.may("list_members", id);
  if ((!sees_all && !caller.may("read", id)) || !state.type_of(id).group) forbid();
  const model::TextSearch search(matching);
  const Ref after(page.after);
  std::vector<Shown::Record> all;
  for (const model::Type& type : state.schema->types()) {
    const bool is_begun = type.name == after.type;
    if (!state.type_of(id).members[type.id] || (!is_begun && type.name + ":" < page.after))
      continue;
    std::size_t taken = 0;
    for (const auto& entry : roster_of(state, id, type.id, is_begun ? after.id : "")) {
      if (!is_sought(state, entry.entity, search) ||
          !(sees_all || caller.may("read", entry.entity)))
        continue;
      all.push_back({state.ref(entry.entity).to_string(), {}});
      if (++taken > page.limit) break;
    }
  }
  Shown found = Shown::page_of(std::move(all), page);
  for (Shown::Record& record : found.records) record.json = introduce(state, record.key).text();
  return found;
}

std::vector<model::GrantRecord> grants_of_member(const engine::State& state, Ref at,
                                                 std::string_view member) {
  const EntityId target = state.find(at);
  if (target == kNoEntity) return {};
  const std::optional<engine::Who> named = engine::find_who(state, member, std::nullopt);
  const auto is_member = [&](engine::Who who) {
    if (who.kind() == engine::Who::Kind::kHolding)
      return state.holdings[who].at == state.find(member);
    if (named || who.kind() != engine::Who::Kind::kPrincipal) return who == named;
    const std::string* email = email_of(state, who.number());
    return email && model::fold_case(*email) == model::fold_case(member);
  };
  std::vector<model::GrantRecord> records;
  for (const engine::Grant& grant : engine::grants_at(state, target)) {
    if (is_member(grant.who)) records.push_back(engine::stored_record(state, grant));
  }
  return records;
}

}  // namespace ambit::admin
