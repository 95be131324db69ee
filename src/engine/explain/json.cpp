#include <array>

#include "ambit/explanation.h"
#include "model/json_writer.h"

namespace ambit {
namespace {

using model::JsonObject;

std::string json_of(const std::string& text) { return model::json_string(text); }

std::string json_of(Obstacle obstacle) {
  constexpr std::array kNames = {"expired", "suspended", "sealed", "role_condition",
                                 "permission_condition"};
  return model::json_string(kNames.at(static_cast<std::size_t>(obstacle)));
}

std::string json_of(const GrantRecord& grant);
std::string json_of(const RuleRecord& rule);
std::string json_of(const GrantFinding& finding);
std::string json_of(const ScopeFinding& finding);
std::string json_of(const ActionFinding& finding);

template <typename Item>
std::string json_of(const std::vector<Item>& items) {
  return model::json_array(items, [](const Item& item) { return json_of(item); });
}

template <typename Sequence>
void add_unless_empty(JsonObject& object, std::string_view key, const Sequence& value) {
  if (!value.empty()) object.add_json(key, json_of(value));
}

std::string json_of(const GrantRecord& grant) {
  JsonObject object;
  object.add("to", grant.to);
  add_unless_empty(object, "holding", grant.holding);
  object.add("role", grant.role).add("at", grant.at);
  add_unless_empty(object, "with", grant.with);
  add_unless_empty(object, "without", grant.without);
  if (grant.until) object.add("until", format_time(*grant.until));
  return object.text();
}

std::string json_of(const RuleRecord& rule) {
  JsonObject object;
  object.add("at", rule.at).add("effect", rule.allows ? "allow" : "deny").add("who", rule.who);
  add_unless_empty(object, "holding", rule.holding);
  add_unless_empty(object, "only", rule.only);
  add_unless_empty(object, "outside", rule.outside);
  return object.add_json("actions", json_of(rule.actions)).add("resource", rule.resource).text();
}

std::string json_of(const GrantFinding& finding) {
  JsonObject object;
  object.add_json("grant", json_of(finding.grant));
  add_unless_empty(object, "groups", finding.groups);
  add_unless_empty(object, "held", finding.held);
  object.add_json("way", json_of(finding.way)).add("permission_role", finding.permission_role);
  add_unless_empty(object, "role_condition", finding.role_condition);
  add_unless_empty(object, "permission_condition", finding.permission_condition);
  add_unless_empty(object, "obstacles", finding.obstacles);
  add_unless_empty(object, "seal", finding.seal);
  return object.text();
}

std::string json_of(const ScopeFinding& finding) {
  JsonObject object;
  object.add("scope", finding.scope).add("allows", finding.allows);
  if (finding.winner) object.add_json("winner", json_of(*finding.winner));
  return object.add_json("losers", json_of(finding.losers)).text();
}

std::string json_of(const ActionFinding& finding) {
  constexpr std::array kSteps = {"", "action", "resource", "subject", "grants", "rules"};
  JsonObject object;
  object.add("action", finding.action)
      .add("decision", finding.decision.allowed())
      .add("reason", finding.decision.code());
  if (finding.failed_step)
    object.add("failed_step", kSteps.at(static_cast<std::size_t>(*finding.failed_step)));
  add_unless_empty(object, "suspended", finding.suspended);
  object.add_json("grants", json_of(finding.grants))
      .add_json("near_misses", json_of(finding.near_misses))
      .add_json("scopes", json_of(finding.scopes));
  if (finding.truncated) object.add("truncated", true);
  return object.text();
}

}  // namespace

std::string to_json(const Explanation& explanation) {
  return JsonObject()
      .add("decision", explanation.decision.allowed())
      .add("reason", explanation.decision.code())
      .add_json("sentences", json_of(explanation.sentences))
      .add_json("actions", json_of(explanation.actions))
      .text();
}

std::string to_json(const Summary::Entry& entry) {
  const Ref ref(entry.ref);
  JsonObject object;
  object.add("type", ref.type).add("id", ref.id);
  add_unless_empty(object, "name", entry.name);
  return object.add_json("actions", json_of(entry.actions)).text();
}

}  // namespace ambit
