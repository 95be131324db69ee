#include "store/scene.h"

#include <fmt/format.h>

#include <algorithm>

#include "documents/change_reader.h"
#include "engine/change/stored.h"
#include "model/record_text.h"
#include "store/verify.h"

namespace ambit::testing {

void populate(service::Node& node) {
  operate(node, R"({"put": {
    "types": {
      "user": {"principal": true, "parents": ["platform", "site"]},
      "robot": {"principal": true},
      "site": {"scope": true},
      "device": {"parents": ["site"]}},
    "roles": {
      "admin": {"permissions": [{"types": "all", "actions": "all"}], "assigns": "all"},
      "viewer": {"permissions": [{"types": ["device"], "actions": ["read"]}]}},
    "entities": [
      {"id": "user:root"}, {"id": "user:ana"}, {"id": "user:bo"}, {"id": "robot:r1"},
      {"id": "site:north"}, {"id": "site:south"}, {"id": "device:d1", "parent": "site:north"}],
    "grants": [
      {"to": "user:root", "role": "admin"},
      {"to": "user:ana", "role": "admin", "at": "site:north"}]}})");
}

model::Change change_of(std::string json) { return documents::read_change(std::move(json)); }

model::Change put_device(std::string_view id, std::string_view site) {
  return change_of(fmt::format(
      R"({{"put": {{"entities": [{{"id": "device:{}", "parent": "{}"}}]}}}})", id, site));
}

model::Change put_token(std::string principal) {
  model::Change change;
  change.put.tokens.push_back({{std::move(principal), {change.diagnostics.add_file("test")}}});
  return change;
}

service::Outcome operate(service::Node& node, std::string json) {
  return node.change(change_of(std::move(json)), the_operator());
}

bool is_stored(const Snapshot& snapshot, std::string_view ref) {
  return snapshot.state().find(ref) != engine::kNoEntity;
}

std::vector<std::string> records_of(const Snapshot& snapshot) {
  const model::Records records = engine::stored_records(snapshot.state());
  std::vector<std::string> lines;
  const auto add = [&](const auto& list) {
    for (const auto& record : list) lines.push_back(model::key_of(record) + model::to_json(record));
  };
  add(records.types);
  add(records.roles);
  add(records.facts.entities);
  add(records.facts.grants);
  add(records.facts.rules);
  std::ranges::sort(lines);
  return lines;
}

std::vector<std::string> faults_in(const store::Location& location) {
  return store::verify(*location.open()->read()).faults;
}

std::string refusal_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const admin::Refusal& refusal) {
    return refusal.code();
  }
  return "none";
}

Scene::Scene(std::size_t rewind_edits)
    : node(settings({.rewind_edits = rewind_edits, .clock = [this] { return now; }})) {
  populate(node);
}

}  // namespace ambit::testing
