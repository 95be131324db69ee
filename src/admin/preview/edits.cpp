#include "admin/preview/edits.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "admin/preview.h"
#include "engine/change/stored.h"
#include "model/record_text.h"

namespace ambit::admin {
namespace {

model::Text take_field(std::string_view& key) {
  const std::string_view field = key.substr(0, key.find('\t'));
  key.remove_prefix(std::min(field.size() + 1, key.size()));
  return {std::string(field)};
}

std::optional<model::Text> take_optional_field(std::string_view& key) {
  model::Text field = take_field(key);
  if (field.value.empty()) return std::nullopt;
  return field;
}

template <typename Records>
void compare(model::RecordKind kind, const Records& before, const Records& after,
             std::vector<model::Edit>& edits) {
  std::unordered_map<std::string, const typename Records::value_type*> unmatched(before.size());
  for (const auto& record : before) unmatched.emplace(model::key_of(record), &record);
  for (const auto& record : after) {
    model::Edit edit{kind, model::key_of(record), {}, model::to_json(record)};
    if (const auto match = unmatched.extract(edit.key))
      edit.before = model::to_json(*match.mapped());
    if (edit.before != edit.after) edits.push_back(std::move(edit));
  }
  for (const auto& [key, record] : unmatched) edits.push_back({kind, key, model::to_json(*record)});
}

}  // namespace

model::GrantRecord impact::grant_with_key(std::string_view key) {
  model::GrantRecord grant;
  grant.at = take_field(key);
  grant.to = take_field(key);
  grant.holding = take_optional_field(key);
  grant.role = take_field(key);
  return grant;
}

model::RuleRecord impact::rule_with_key(std::string_view key) {
  model::RuleRecord rule;
  rule.at = take_field(key);
  rule.resource = take_field(key);
  rule.who = take_field(key);
  rule.holding = take_optional_field(key);
  rule.only = take_optional_field(key);
  rule.outside = take_optional_field(key);
  rule.effect = key == "allow" ? model::Effect::kAllow : model::Effect::kDeny;
  return rule;
}

std::vector<model::Edit> edits_between(const engine::State& before, const engine::State& after) {
  using model::RecordKind;
  const model::Records old = engine::stored_records(before);
  const model::Records fresh = engine::stored_records(after);
  std::vector<model::Edit> edits;
  compare(RecordKind::kType, old.types, fresh.types, edits);
  compare(RecordKind::kRole, old.roles, fresh.roles, edits);
  compare(RecordKind::kEntity, old.facts.entities, fresh.facts.entities, edits);
  compare(RecordKind::kGrant, old.facts.grants, fresh.facts.grants, edits);
  compare(RecordKind::kRule, old.facts.rules, fresh.facts.rules, edits);
  std::ranges::sort(edits, {},
                    [](const model::Edit& edit) { return std::tie(edit.kind, edit.key); });
  return edits;
}

}  // namespace ambit::admin
