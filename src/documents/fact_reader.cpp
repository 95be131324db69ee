#include <array>

#include "documents/readers.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;

constexpr std::array kEntityKeys = {"id"sv,         "parent"sv, "name"sv, "attrs"sv, "groups"sv,
                                    "created_by"sv, "active"sv, "auto"sv, "ruled"sv};
constexpr std::array kGrantKeys = {"to"sv,   "holding"sv, "role"sv, "at"sv,
                                   "with"sv, "without"sv, "until"sv};
constexpr std::array kRuleKeys = {"at"sv,   "effect"sv,  "who"sv,     "holding"sv,
                                  "only"sv, "outside"sv, "actions"sv, "resource"sv};

void read_entity(const Field& item, model::Facts& facts) {
  const Fields fields(item, "an entity", kEntityKeys);
  std::optional<model::Text> id = fields.required("id").text();
  model::EntityRecord entity;
  entity.parent = fields["parent"].text();
  if (auto name = fields["name"].or_absent_if_null().text()) entity.name = std::move(name->value);
  for (auto& [name, field] : fields["attrs"].or_absent_if_null().entries()) {
    if (field.is(Node::Kind::kNull) && field.node().text.empty()) {
      field.refuse("given a value", "fill it in, remove it, or write `null`");
    }
    entity.attrs.push_back({std::move(name), field.value(), field.at()});
  }
  entity.groups = fields["groups"].or_absent_if_null().texts();
  entity.created_by = fields["created_by"].or_absent_if_null().text();
  entity.ruled = fields["ruled"].texts();
  entity.active = fields["active"].flag(true);
  entity.automatic = fields["auto"].flag();
  if (!id) return;
  if (fields["parent"] && !entity.parent) return item.diagnostics().set_aside(id->value);
  entity.id = std::move(*id);
  facts.entities.push_back(std::move(entity));
}

void read_grant(const Field& item, model::Facts& facts) {
  const Fields fields(item, "a grant", kGrantKeys);
  std::optional<model::Text> to = fields.required("to").text();
  std::optional<model::Text> role = fields.required("role").text();
  std::optional<model::Text> at =
      fields["at"] ? fields["at"].text() : model::Text{std::string(model::kRootRef), item.at()};
  model::GrantRecord grant;
  grant.holding = fields["holding"].text();
  grant.with = fields["with"].texts();
  grant.without = fields["without"].texts();
  grant.until = fields["until"].time();
  if (!to || !role || !at) return;
  grant.to = std::move(*to);
  grant.role = std::move(*role);
  grant.at = std::move(*at);
  facts.grants.push_back(std::move(grant));
}

void read_rule(const Field& item, model::Facts& facts) {
  const Fields fields(item, "a rule", kRuleKeys);
  std::optional<model::Text> at = fields.required("at").text();
  const std::optional<std::size_t> effect = fields.required("effect").choice({"allow", "deny"});
  std::optional<model::Text> who = fields.required("who").text();
  std::optional<model::Text> resource = fields.required("resource").text();
  model::RuleRecord rule;
  rule.holding = fields["holding"].text();
  rule.only = fields["only"].text();
  rule.outside = fields["outside"].text();
  rule.actions = fields.required("actions").selection();
  if (!at || !who || !resource) return;
  rule.at = std::move(*at);
  rule.effect = effect == 0U ? model::Effect::kAllow : model::Effect::kDeny;
  rule.who = std::move(*who);
  rule.resource = std::move(*resource);
  facts.rules.push_back(std::move(rule));
}

}  // namespace

void read_facts(const Fields& document, model::Facts& facts) {
  for (const Field& item : document["entities"].or_absent_if_null().items())
    read_entity(item, facts);
  for (const Field& item : document["grants"].or_absent_if_null().items()) read_grant(item, facts);
  for (const Field& item : document["rules"].or_absent_if_null().items()) read_rule(item, facts);
}

}  // namespace ambit::documents
