#include "admin/reads/members.h"

#include <algorithm>
#include <map>

#include "admin/people.h"
#include "engine/change/stored.h"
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

}  // namespace

Shown show_members(const Onlooker& caller, Ref at, const Page& page) {
  const engine::State& state = caller.state();
  std::map<std::string, std::vector<model::GrantRecord>> members;
  for (const engine::Grant& grant : engine::grants_at(state, caller.require("list_members", at))) {
    const model::GrantRecord record = engine::stored_record(state, grant);
    if (record.to.value > page.after) members[record.to.value].push_back(record);
  }
  Shown found{.more = members.size() > page.limit};
  for (auto& [member, grants] : members) {
    if (found.records.size() == page.limit) break;
    std::ranges::sort(grants, {}, [](const auto& grant) { return model::key_of(grant); });
    found.records.push_back(
        {member,
         introduce(state, member).add_json("roles", model::json_array(grants, role_json)).text()});
  }
  return found;
}

Shown show_group(const Onlooker& caller, Ref group, const Page& page) {
  const engine::State& state = caller.state();
  const EntityId id = state.find(group);
  const bool sees_all = caller.may("list_members", id);
  if ((!sees_all && !caller.may("read", id)) || !state.type_of(id).group) forbid();
  std::vector<Shown::Record> all;
  for (const EntityId member : engine::members_of(state, id)) {
    if (sees_all || caller.may("read", member)) all.push_back({state.ref(member).to_string(), {}});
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
