#include "admin/ledger.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "admin/random_change.h"
#include "ambit/load.h"
#include "engine/change/stored.h"
#include "engine/decide/decide.h"
#include "engine/query/queries.h"
#include "model/record_text.h"

namespace ambit::testing {
namespace {

using engine::EntityId;
using engine::State;
using model::RecordKind;
using Lines = std::multiset<std::string>;

void add_ties(const State& state, EntityId id, Lines& lines) {
  const std::string own = state.ref(id).to_string();
  const auto add_refs = [&](std::string_view what, const std::vector<EntityId>& ids) {
    for (const EntityId other : ids)
      lines.insert(fmt::format("{} {} {}", own, what, state.ref(other).to_string()));
  };
  const auto add_records = [&](std::string_view what, const auto& found) {
    for (const auto& one : found)
      lines.insert(
          fmt::format("{} {} {}", own, what, model::key_of(engine::stored_record(state, one))));
  };
  add_refs("has child", engine::children_of(state, id));
  add_refs("has member", engine::members_of(state, id));
  add_refs("is named by", engine::referrers_of(state, id));
  add_records("is target of", engine::grants_at(state, id));
  add_records("is resource of", engine::rules_on(state, id));
  for (const engine::Who who : engine::forms_naming(state, id)) {
    lines.insert(own + " has a form");
    add_records("is grantee of", engine::grants_to(state, who));
    add_records("is who of", engine::rules_for(state, who));
  }
  lines.insert(fmt::format("{} has flags {}", own, state.entities[id].flags));
  for (const engine::Rosters::Entry& entry : engine::Rosters::entries_of(state.entities, id)) {
    const auto shelf = state.rosters.range(state.entities, entry.owner, entry.shelf, entry.type);
    lines.insert(fmt::format("{} is at {} of {} on a shelf of {}", own,
                             shelf.begin().count_to(std::ranges::find(shelf, entry)),
                             shelf.begin().count_to(shelf.end()),
                             state.ref(entry.owner).to_string()));
  }
}

// All that the indexes hold, and a sample of answers, free of the engine's own numbers.
Lines described(const State& state) {
  const Properties context{{"mfa", true}};
  const Circumstances given{.context = &context, .time = kNow};
  const std::vector<EntityId> entities = engine::subtree_of(state, engine::kRoot);
  Lines lines = {"ruled types " + state.ruled_types.to_string()};
  for (const EntityId id : entities) {
    add_ties(state, id, lines);
    if (!state.type_of(id).principal) continue;
    const std::string own = state.ref(id).to_string();
    std::string reasons;
    for (const EntityId resource : entities) {
      for (const char* action : {"read", "update"}) {
        reasons += static_cast<char>(
            '0' +
            static_cast<int>(
                engine::check(state, {own, action, state.ref(resource), given}, nullptr).reason()));
      }
    }
    lines.insert(fmt::format("{} is answered {}", own, reasons));
    for (const model::Type& type : state.schema->types()) {
      lines.insert(fmt::format(
          "{} lists {}", own,
          fmt::join(engine::list(state, {own, "read", type.name, given}, nullptr).ids, " ")));
    }
  }
  return lines;
}

}  // namespace

Ledger::Ledger(const State& state) {
  const model::Records all = engine::stored_records(state);
  const auto add = [&](RecordKind kind, const auto& records) {
    for (const auto& record : records)
      records_[{kind, model::key_of(record)}] = model::to_json(record);
  };
  add(RecordKind::kType, all.types);
  add(RecordKind::kRole, all.roles);
  add(RecordKind::kEntity, all.facts.entities);
  add(RecordKind::kGrant, all.facts.grants);
  add(RecordKind::kRule, all.facts.rules);
}

std::optional<std::string> Ledger::enter(std::span<const model::Edit> edits) {
  for (const model::Edit& edit : edits) {
    std::string& record = records_[{edit.kind, edit.key}];
    if (record != edit.before)
      return fmt::format("an edit starts from `{}`, not `{}`", edit.before, record);
    record = edit.after;
    if (record.empty()) records_.erase({edit.kind, edit.key});
  }
  return std::nullopt;
}

std::string Ledger::json_lines() const {
  std::string text;
  for (const auto& [key, json] : records_)
    text.append(model::document_of(key.first, key.second, json)).append("\n");
  return text;
}

std::optional<std::string> Ledger::difference_from(const State& state) const {
  if (Ledger(state).records_ != records_) return "its records are not those of the edits";
  const Snapshot fresh = load_documents({{"ledger.jsonl", json_lines()}}).snapshot;
  if (Ledger(fresh.state()).records_ != records_)
    return "the records do not load as they were written";
  const Lines stepwise = described(state);
  const Lines afresh = described(fresh.state());
  const auto [own, other] = std::ranges::mismatch(stepwise, afresh);
  if (own == stepwise.end() && other == afresh.end()) return std::nullopt;
  return fmt::format("in steps: {}\nafresh: {}", own == stepwise.end() ? "" : *own,
                     other == afresh.end() ? "" : *other);
}

}  // namespace ambit::testing
