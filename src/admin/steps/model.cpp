// Types, and the table of roles as it will be.

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "admin/overlay.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/relocate.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using model::quote;
using model::RoleRecord;
using model::TypeRecord;

std::string generated_key() {
  std::random_device random;
  return fmt::format("role_{:08x}{:08x}{:08x}", random(), random(), random());
}

// A seal is worth nothing if the platform can redefine what passes it.
void require_model_rights(const Hearing& hearing) {
  if (hearing.caller.is_operator) return;
  hearing.require_administer();
  const auto& puts = hearing.change.put.types;
  if (std::ranges::any_of(hearing.before.schema->types(), &model::Type::sealed) ||
      std::ranges::any_of(puts,
                          [](const model::Put<TypeRecord>& put) { return put.record.sealed; })) {
    hearing.forbid("the operator, since the model has a sealed type", engine::kRoot);
  }
}

void draft_types(Hearing& hearing) {
  for (const model::Put<TypeRecord>& put : hearing.change.put.types) {
    hearing.turn_to("write " + model::describe(put.record), put.record.name.at);
    require_model_rights(hearing);
    const TypeRecord* stored = engine::stored_type(hearing.before, put.record.name.value);
    TypeRecord record = stored ? overlaid(*stored, put) : put.record;
    // Any change of a type rebuilds everything, so one that changes nothing is dropped.
    if (!stored || model::to_json(*stored) != model::to_json(record))
      hearing.draft.put(std::move(record));
  }
  for (const model::Text& name : hearing.change.remove.types) {
    hearing.turn_to("delete type " + quote(name.value), name.at);
    require_model_rights(hearing);
    const TypeRecord* stored = engine::stored_type(hearing.before, name.value);
    if (!stored)
      hearing.invalid(name.at, "there is no type " + quote(name.value), "check its name");
    hearing.draft.remove(*stored);
  }
}

std::vector<std::string> draft_roles(Hearing& hearing) {
  std::vector<std::string> generated;
  for (model::Put<RoleRecord>& put : hearing.change.put.roles) {
    if (put.record.key.value.empty() && put.record.owner)
      put.record.key.value = generated.emplace_back(generated_key());
    hearing.turn_to("write " + model::describe(put.record), put.record.key.at);
    const RoleRecord* stored = engine::stored_role(hearing.before, put.record.key.value);
    RoleRecord record = stored ? overlaid(*stored, put) : put.record;
    if (record.key.value.empty())
      hearing.invalid(record.key.at, "a role without a key needs an `owner`", "name its scope");
    if (!record.owner || (stored && !stored->owner)) require_model_rights(hearing);
    // Its grants were made by those who held what it gave then.
    if (stored && stored->owner && !record.owner) {
      hearing.invalid(record.key.at,
                      fmt::format("the key {} is that of a custom role of {}",
                                  quote(record.key.value), quote(stored->owner->value)),
                      "choose another key, or delete that role first");
    }
    hearing.draft.put(std::move(record));
  }
  for (const model::Text& key : hearing.change.remove.roles) {
    hearing.turn_to("delete role " + quote(key.value), key.at);
    const RoleRecord* stored = engine::stored_role(hearing.before, key.value);
    if (!stored || !stored->owner) require_model_rights(hearing);
    if (!stored) hearing.invalid(key.at, "there is no role " + quote(key.value), "check its key");
    RoleRecord record = *stored;
    model::relocate(record, key.at);
    hearing.draft.remove(std::move(record));
  }
  return generated;
}

// Its faults wait for the final validation: they could tell of roles that the caller may not see.
void foresee_roles(Hearing& hearing) {
  std::vector<RoleRecord> records = hearing.draft.patch().put.roles;
  for (const RoleRecord& stored : *hearing.before.role_records) {
    if (!hearing.draft.find<RoleRecord>(stored.key.value)) records.push_back(stored);
  }
  model::Diagnostics ignored = hearing.diagnostics;
  hearing.roles = std::make_shared<const model::Roles>(records, *hearing.state().schema, ignored);
}

}  // namespace

std::vector<std::string> draft_model(Hearing& hearing) {
  draft_types(hearing);
  std::vector<std::string> generated = draft_roles(hearing);
  if (hearing.caller.is_operator) return generated;
  model::Patch types;
  types.put.types = hearing.draft.patch().put.types;
  if (!types.put.types.empty()) hearing.admit(types);
  if (!types.put.types.empty() || !hearing.draft.all<RoleRecord>().empty()) foresee_roles(hearing);
  return generated;
}

}  // namespace ambit::admin
