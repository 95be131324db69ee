// Changes to entities that exist.

#include <fmt/format.h>

#include <algorithm>

#include "admin/overlay.h"
#include "admin/rights/entrustment.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using model::EntityRecord;
using model::quote;
using model::Text;

// Those of `texts` that are not among `others`.
std::vector<Text> lacking_in(const std::vector<Text>& others, std::vector<Text> texts) {
  std::set<std::string_view> known;
  for (const Text& other : others) known.insert(other.value);
  std::erase_if(texts, [&](const Text& text) { return known.contains(text.value); });
  return texts;
}

Value value_in(const EntityRecord& record, std::string_view name) {
  const auto found = std::ranges::find(record.attrs, name, [](const model::AttrValue& attr) {
    return std::string_view(attr.name.value);
  });
  return found == record.attrs.end() ? Value() : found->value;
}

void judge_suspension(const Hearing& hearing, EntityId id, bool resumes) {
  if (!hearing.state().type_of(id).scope) {
    hearing.require("update", id);
  } else if (!hearing.standing().may_from_above("delete", id)) {
    hearing.forbid(fmt::format("`delete` on {}, from above it", hearing.quoted(id)), id);
  }
  require_authority(hearing, id, resumes ? Effect::kGives : Effect::kTakes);
}

// Each judges one part of the difference, and says whether there is any.

bool judge_place(Hearing& hearing, EntityId id, const EntityRecord& old,
                 const EntityRecord& fresh) {
  const bool moves = parent_of(old) != parent_of(fresh);
  if (moves) judge_move(hearing, id, fresh);
  const std::vector<Text> joined = lacking_in(old.groups, fresh.groups);
  const std::vector<Text> left = moves ? std::vector<Text>() : lacking_in(fresh.groups, old.groups);
  for (const Text& group : joined) judge_joining(hearing, id, group);
  for (const Text& group : left) judge_leaving(hearing, id, hearing.stored(group));
  return moves || !joined.empty() || !left.empty();
}

bool judge_fields(Hearing& hearing, EntityId id, const EntityRecord& old,
                  const EntityRecord& fresh) {
  const bool renamed = old.name != fresh.name;
  if (renamed) hearing.require("update", id);
  if (old.active != fresh.active) judge_suspension(hearing, id, fresh.active);
  const bool reruled =
      !lacking_in(old.ruled, fresh.ruled).empty() || !lacking_in(fresh.ruled, old.ruled).empty();
  if (reruled) hearing.require(hearing.state().type_of(id).scope ? "manage_rules" : "update", id);
  bool differs = renamed || reruled || old.active != fresh.active;
  for (const model::AttrValue& given : fresh.attrs) {
    if (given.value == value_in(old, given.name.value)) continue;
    differs = true;
    if (judge_attribute(hearing, id, given)) hearing.require("update", id);
  }
  return differs;
}

void refuse_fixed_fields(const Hearing& hearing, const EntityRecord& old,
                         const EntityRecord& fresh) {
  if (old.automatic != fresh.automatic)
    hearing.invalid(fresh.id.at, "`auto` is fixed at creation", "create another group");
  if (old.created_by.value_or(Text()).value != fresh.created_by.value_or(Text()).value) {
    hearing.invalid(fresh.created_by.value_or(fresh.id).at, "`created_by` is set by the server",
                    "leave it out");
  }
}

// A put that changes nothing succeeds only for a caller who could have made it so.
void judge_repetition(const Hearing& hearing, EntityId id, const model::Put<EntityRecord>& put) {
  const auto may = [&](std::string_view field, std::string_view action) {
    return put.given.has(field) && hearing.standing().may(action, id);
  };
  if (may("parent", "move") || may("active", "delete") || may("ruled", "manage_rules") ||
      may("attrs", "manage_credentials"))
    return;
  if (put.given.has("attrs") && hearing.standing().may("administer", engine::kRoot)) return;
  const auto may_add = [&](const Text& group) {
    return hearing.standing().may("add_member", hearing.stored(group));
  };
  if (put.given.has("groups") && std::ranges::any_of(put.record.groups, may_add)) return;
  hearing.require("update", id);
}

// For one who may not read it, a field that is given counts as changed. Otherwise the reply would
// confirm a guess of its value.
void judge_blind_fields(Hearing& hearing, EntityId id, const model::Put<EntityRecord>& put) {
  if (hearing.standing().may("read", id) || hearing.standing().may("update", id)) return;
  if (put.given.has("name") || put.given.has("created_by") || put.given.has("auto"))
    hearing.require("update", id);
  if (put.given.has("parent")) hearing.require("move", id);
  if (put.given.has("active")) judge_suspension(hearing, id, put.record.active);
  if (put.given.has("ruled")) hearing.require("manage_rules", id);
  for (const Text& group : put.record.groups) hearing.require("add_member", hearing.stored(group));
  for (const model::AttrValue& given : put.record.attrs) {
    if (judge_attribute(hearing, id, given)) hearing.require("update", id);
  }
}

}  // namespace

bool judge_attribute(Hearing& hearing, EntityId id, const model::AttrValue& given) {
  const model::Type& type = hearing.state().type_of(id);
  const std::uint32_t number = type.attribute_names.find(given.name.value);
  if (number == model::NameTable::kMissing) return true;
  const model::Attribute& attribute = type.attributes[number];
  if (attribute.kind == model::Kind::kRef && given.value.if_string()) {
    hearing.require("read", hearing.stored({*given.value.if_string(), given.at}));
  }
  if (attribute.is_protected) hearing.require_administer();
  // Whoever has its email can have its credentials reset.
  const bool takes_over = type.principal && attribute.name == "email" && !hearing.is_new(id) &&
                          id != hearing.standing().subject().id();
  if (takes_over) require_credentials(hearing, id);
  return !attribute.is_protected && !takes_over;
}

void update_entities(Hearing& hearing) {
  for (const model::Put<EntityRecord>& put : hearing.change.put.entities) {
    const std::string& ref = put.record.id.value;
    const EntityId id = hearing.state().find(ref);
    if (id == engine::kNoEntity || hearing.created.contains(ref)) continue;
    const EntityRecord old = hearing.draft.find<EntityRecord>(ref)
                                 ? hearing.current(hearing.state(), id)
                                 : engine::stored_record(hearing.state(), id);
    EntityRecord fresh = overlaid(old, put);
    if (id != engine::kRoot && parent_of(old) != parent_of(fresh)) hearing.moved.insert(ref);
    if (!hearing.caller.is_operator) {
      hearing.turn_to("update " + quote(ref), put.record.id.at);
      judge_blind_fields(hearing, id, put);
      const bool placed = judge_place(hearing, id, old, fresh);
      if (!judge_fields(hearing, id, old, fresh) && !placed) judge_repetition(hearing, id, put);
      refuse_fixed_fields(hearing, old, fresh);
    }
    hearing.draft.put(std::move(fresh));
  }
}

}  // namespace ambit::admin
