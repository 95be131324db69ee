#include <fmt/format.h>

#include <algorithm>

#include "admin/rights/entrustment.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::kNoEntity;
using engine::State;
using model::EntityRecord;
using model::GrantRecord;
using model::quote;
using model::Text;

// Removes all that names what is deleted, so that a reused id starts with nothing.
class Eraser {
 public:
  // `state` has the rest of the change in it.
  Eraser(Hearing& hearing, const State& state) : hearing_(hearing), state_(state) {
    for (const Text& ref : hearing.change.remove.entities) doomed_.insert(state.find(ref.value));
  }

  void run() {
    for (const Text& ref : hearing_.change.remove.entities) add_subtree(ref);
    for (const EntityId id : doomed_) erase(id);
    if (std::ranges::none_of(doomed_, [&](EntityId id) { return state_.type_of(id).scope; }))
      return;
    for (const model::RoleRecord& role : *state_.role_records) {
      if (role.owner && doomed_.contains(state_.find(role.owner->value)))
        hearing_.draft.imply_removal(role);
    }
  }

 private:
  void add_subtree(const Text& ref) {
    hearing_.turn_to("delete " + quote(ref.value), ref.at);
    for (const EntityId id : engine::subtree_of(state_, state_.find(ref.value))) {
      if (!doomed_.insert(id).second || hearing_.change.cascade) continue;
      hearing_.conflict("has_children", quote(ref.value) + " has entities beneath it",
                        "move or delete them, or set `cascade` to delete them too",
                        hearing_.state().find(ref.value));
    }
    EntityRecord record;
    record.id = ref;
    hearing_.draft.remove(std::move(record));
  }

  void erase(EntityId id) {
    const std::string ref = state_.ref(id).to_string();
    EntityRecord record;
    record.id.value = ref;
    hearing_.draft.imply_removal(std::move(record));
    remove_all(engine::grants_at(state_, id));
    remove_all(engine::rules_at(state_, id));
    remove_all(engine::rules_on(state_, id));
    for (const engine::Who who : engine::forms_naming(state_, id)) {
      remove_all(engine::grants_to(state_, who));
      remove_all(engine::rules_for(state_, who));
    }
    if (!state_.entities[id].is(engine::Entity::kAutomatic)) {
      for (const EntityId member : engine::members_of(state_, id)) forget(member, ref);
    }
    for (const EntityId referrer : engine::referrers_of(state_, id)) forget(referrer, ref);
  }

  template <typename Stored>
  void remove_all(const std::vector<Stored>& found) {
    for (const Stored& one : found)
      hearing_.draft.imply_removal(engine::stored_record(state_, one));
  }

  void forget(EntityId id, const std::string& ref) {
    if (doomed_.contains(id)) return;
    EntityRecord record = hearing_.current(state_, id);
    std::erase_if(record.groups, [&](const Text& group) { return group.value == ref; });
    if (record.created_by && record.created_by->value == ref) record.created_by.reset();
    const model::Type& type = state_.type_of(id);
    for (model::AttrValue& given : record.attrs) {
      const std::uint32_t number = type.attribute_names.find(given.name.value);
      if (number == model::NameTable::kMissing ||
          type.attributes[number].kind != model::Kind::kRef || given.value != Value(ref))
        continue;
      if (type.attributes[number].required) refuse(id, given.name.value, ref);
      given.value = {};
    }
    hearing_.draft.imply(std::move(record));
  }

  [[noreturn]] void refuse(EntityId referrer, const std::string& attribute,
                           const std::string& ref) const {
    const EntityId known = hearing_.state().find(state_.ref(referrer));
    const bool visible = known != kNoEntity &&
                         (hearing_.caller.is_operator || hearing_.standing().may("read", known));
    hearing_.conflict(
        "in_use",
        fmt::format("{} is in use: it is the required {} of {}", quote(ref), quote(attribute),
                    visible ? hearing_.quoted(known) : "some entity"),
        "first give that entity another, or delete it too", hearing_.state().find(ref));
  }

  Hearing& hearing_;
  const State& state_;
  std::set<EntityId> doomed_;
};

// Whether the principal keeps or gets a grant at the target that has not expired.
bool stays_member(const Hearing& hearing, const GrantRecord& removed,
                  const engine::Mention& mention) {
  const auto lasts = [&](const GrantRecord& record) {
    return !record.until || *record.until > hearing.surroundings.now;
  };
  GrantRecord any = removed;
  any.role = {};
  const std::string prefix = model::key_of(any);
  const auto& drafted = hearing.draft.all<GrantRecord>();
  for (auto next = drafted.lower_bound(prefix);
       next != drafted.end() && next->first.starts_with(prefix); ++next) {
    if (!next->second.removed && lasts(next->second.record)) return true;
  }
  return hearing.before.grants.directory().any_of(mention, [&](const engine::Grant& grant) {
    const GrantRecord record = engine::stored_record(hearing.before, grant);
    return !drafted.contains(model::key_of(record)) && lasts(record);
  });
}

}  // namespace

void delete_entities(Hearing& hearing) {
  if (hearing.change.remove.entities.empty()) return;
  for (const Text& ref : hearing.change.remove.entities) {
    hearing.turn_to("delete " + quote(ref.value), ref.at);
    const EntityId id = hearing.stored(ref);
    hearing.require("delete", id);
    if (id == engine::kRoot)
      hearing.invalid(ref.at, "the root cannot be deleted", "delete what is beneath it");
    if (hearing.is_new(id))
      hearing.invalid(ref.at, quote(ref.value) + " is added by this change",
                      "delete it in another");
    require_authority(hearing, id, Effect::kTakes);
  }
  const std::shared_ptr<const State> interim =
      hearing.draft.age() == 0 ? nullptr : hearing.interim();
  Eraser(hearing, interim ? *interim : hearing.before).run();
}

void cascade_members(Hearing& hearing) {
  const State& state = hearing.before;
  std::vector<engine::Mention> ended;
  for (const auto& [key, entry] : hearing.draft.all<GrantRecord>()) {
    const std::optional<engine::Grant> grant =
        entry.removed ? engine::find_grant(state, entry.record) : std::nullopt;
    if (grant && grant->who.kind() == engine::Who::Kind::kPrincipal &&
        state.type_of(grant->place).cascade_members &&
        !stays_member(hearing, entry.record, *grant)) {
      ended.push_back({grant->place, grant->who});
    }
  }
  for (const engine::Mention& membership : ended) {
    for (const engine::Grant& grant : engine::grants_to(state, membership.who)) {
      if (grant.place == membership.place ||
          !state.entities.is_at_or_beneath(grant.place, membership.place))
        continue;
      GrantRecord record = engine::stored_record(state, grant);
      if (!hearing.draft.find<GrantRecord>(model::key_of(record)))
        hearing.cascaded.insert(model::key_of(record));
      hearing.draft.imply_removal(std::move(record));
    }
  }
}

}  // namespace ambit::admin
