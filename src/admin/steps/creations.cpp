#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "admin/on_create.h"
#include "admin/overlay.h"
#include "admin/rights/appointing.h"
#include "admin/rights/entrustment.h"
#include "admin/rights/places.h"
#include "admin/rights/support.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::kNoEntity;
using model::EntityRecord;
using model::quote;
using model::Text;
using EntityPut = model::Put<EntityRecord>;

bool takes_principals(const model::Schema& schema, const model::Type& group) {
  return std::ranges::any_of(schema.types(), [&](const model::Type& type) {
    return type.principal && group.members[type.id];
  });
}

// To a caller with no right on it, a stored entity is a taken id and nothing more.
bool is_hidden(const Hearing& hearing, EntityId id, const EntityPut& put) {
  const Standing& standing = hearing.standing();
  for (const char* action :
       {"read", "update", "move", "delete", "manage_rules", "manage_credentials"}) {
    if (standing.may(action, id)) return false;
  }
  const model::Type& type = hearing.state().type_of(id);
  const auto is_protected = [&](const model::AttrValue& given) {
    const std::uint32_t number = type.attribute_names.find(given.name.value);
    return number != model::NameTable::kMissing && type.attributes[number].is_protected;
  };
  return !std::ranges::any_of(put.record.attrs, is_protected) ||
         !standing.may("administer", engine::kRoot);
}

// Creates entities in waves, each judged on a state that has the earlier ones.
class Creator {
 public:
  explicit Creator(Hearing& hearing) : hearing_(hearing) {
    for (EntityPut& put : hearing.change.put.entities) {
      const EntityId id = hearing.state().find(put.record.id.value);
      if (id == kNoEntity || is_hidden(hearing, id, put))
        pending_.emplace(put.record.id.value, &put.record);
    }
    // A new entity is judged as inside its groups, however they were named.
    std::erase_if(hearing.change.put.memberships, [&](const model::Membership& membership) {
      const auto found = pending_.find(membership.member.value);
      if (found == pending_.end() || is_reserved(*hearing.state().schema, found->first))
        return false;
      found->second->groups.push_back(membership.group);
      return true;
    });
  }

  void run() {
    while (!pending_.empty()) {
      wave_ = {};
      std::vector<EntityRecord*> ready;
      for (const auto& [ref, record] : pending_) {
        if (is_ready(*record)) ready.push_back(record);
      }
      if (ready.empty()) refuse_rest();
      for (EntityRecord* record : ready) create(*record);
      for (const EntityRecord* record : ready) pending_.erase(record->id.value);
      hearing_.admit(wave_);
      // What `on_create` has added is updated, like any entity that exists.
      for (const EntityRecord& added : wave_.put.facts.entities) pending_.erase(added.id.value);
    }
    for (const std::string& ref : hearing_.created)
      judge_fields(hearing_.draft.find<EntityRecord>(ref)->record);
  }

 private:
  bool is_ready(const EntityRecord& record) const {
    const auto is_pending = [&](std::string_view ref) { return pending_.contains(ref); };
    const auto is_missing = [&](std::string_view ref) {
      return is_pending(ref) || hearing_.state().find(ref) == kNoEntity;
    };
    return !is_missing(parent_of(record)) &&
           std::ranges::none_of(record.groups, is_missing, &Text::value) &&
           !is_reserved(*hearing_.state().schema, record.id.value);
  }

  // Each waits for something that will not come. The first whose cause is its own is reported.
  [[noreturn]] void refuse_rest() const {
    for (const auto& [ref, record] : pending_) {
      hearing_.turn_to("create " + quote(ref), record->id.at);
      if (is_reserved(*hearing_.state().schema, ref)) continue;
      if (!pending_.contains(parent_of(*record))) find_parent(hearing_, *record);
      for (const Text& group : record->groups) {
        if (!pending_.contains(group.value) && !pending_.contains(parent_of(*record)))
          hearing_.stored(group);
      }
    }
    for (const auto& [ref, record] : pending_) {
      hearing_.turn_to("create " + quote(ref), record->id.at);
      if (!is_reserved(*hearing_.state().schema, ref)) continue;
      if (!may_create(hearing_, *record, nullptr))
        hearing_.forbid("`create` on " + quote(ref), kNoEntity);
      hearing_.conflict("id_reserved",
                        fmt::format("the id {} is kept for what `on_create` adds", quote(ref)),
                        "choose another", kNoEntity);
    }
    const Text& id = pending_.begin()->second->id;
    hearing_.invalid(id.at, quote(id.value) + " is beneath itself, or in a group that is",
                     "give one of them another `parent`");
  }

  void create(EntityRecord& record) {
    hearing_.turn_to("create " + quote(record.id.value), record.id.at);
    const EntityId parent = find_parent(hearing_, record);
    const engine::State& state = hearing_.state();
    const model::Type& type = (*state.schema)[state.schema->find(Ref(record.id.value).type)];
    if (record.created_by && record.created_by->value != hearing_.caller.ref) {
      hearing_.invalid(record.created_by->at, "`created_by` is set by the server", "leave it out");
    }
    record.created_by = Text{hearing_.caller.ref, record.id.at};
    judge(record, type, parent);
    add_entity(record);
    hearing_.created.insert(record.id.value);
    hearing_.draft.put(record);

    const std::string scope = state.ref(nearest_scope(state, parent)).to_string();
    model::Facts facts =
        expand_on_create(type, {record.id.value, scope, hearing_.caller.ref}, hearing_.diagnostics);
    for (const EntityRecord& entity : facts.entities) {
      add_entity(entity);
      hearing_.draft.imply(entity);
    }
    end_with_support(facts.grants, parent);
    add_new(facts.grants, wave_.put.facts.grants, engine::find_grant);
    add_new(facts.rules, wave_.put.facts.rules, engine::find_rule);
  }

  // What `on_create` gives the creator must not outlast the support access that they came in by.
  void end_with_support(std::deque<model::GrantRecord>& grants, EntityId parent) const {
    for (model::GrantRecord& grant : grants) {
      if (grant.to.value != hearing_.caller.ref) continue;
      const std::optional<SupportAccess> support = support_at(hearing_.standing(), parent);
      if (support && support->until < grant.until.value_or(kForever)) grant.until = support->until;
    }
  }

  void judge(const EntityRecord& record, const model::Type& type, EntityId parent) const {
    const engine::State& state = hearing_.state();
    const bool of_people = takes_principals(*state.schema, type);
    const bool appointed =
        appoints_in(hearing_, parent) && (type.principal || (of_people && !record.automatic));
    const auto require_create = [&](const Text* group) {
      if (appointed || may_create(hearing_, record, group)) return;
      hearing_.forbid(fmt::format("`create` on it under {}", hearing_.quoted(parent)), parent);
    };
    if (record.groups.empty()) require_create(nullptr);
    for (const Text& ref : record.groups) {
      require_create(&ref);
      const EntityId group = state.find(ref.value);
      if (state.entities[group].parent != parent || !state.type_of(group).members[type.id]) {
        // Validation says why it cannot join, to those who may know of the group.
        hearing_.require("read", group);
      } else if (type.principal && !state.entities[group].is(engine::Entity::kAutomatic) &&
                 !is_of_appointees(hearing_, group)) {
        require_regrouping(hearing_, group, type.id, Effect::kGives);
      }
    }
    // It puts everyone beside it into a group of its type.
    if (record.automatic && of_people)
      require_group_type(hearing_, type.id, parent, model::kNoType, Effect::kGives);
  }

  void add_entity(const EntityRecord& record) {
    const std::string& ref = record.id.value;
    if (hearing_.state().find(ref) != kNoEntity || hearing_.draft.find<EntityRecord>(ref)) {
      hearing_.conflict("id_taken", fmt::format("the id {} is taken", quote(ref)), "choose another",
                        kNoEntity);
    }
    wave_.put.facts.entities.push_back(record);
  }

  // One that is stored already stays as it is.
  template <typename Record, typename Find>
  void add_new(const std::deque<Record>& records, std::deque<Record>& wave, Find find) {
    for (const Record& record : records) {
      if (find(hearing_.state(), record) || hearing_.draft.find<Record>(model::key_of(record)))
        continue;
      wave.push_back(record);
      hearing_.draft.imply(record);
    }
  }

  void judge_fields(const EntityRecord& record) const {
    hearing_.turn_to("create " + quote(record.id.value), record.id.at);
    const EntityId id = hearing_.stored(record.id);
    if (!record.ruled.empty() && hearing_.state().type_of(id).scope)
      hearing_.require("manage_rules", id);
    for (const model::AttrValue& given : record.attrs) {
      if (!given.value.is_null()) judge_attribute(hearing_, id, given);
    }
  }

  Hearing& hearing_;
  std::map<std::string, EntityRecord*, std::less<>> pending_;
  model::Patch wave_;
};

}  // namespace

EntityId find_parent(const Hearing& hearing, const EntityRecord& record) {
  const model::Schema& schema = *hearing.state().schema;
  const Ref ref(record.id.value);
  const model::TypeId type = schema.find(ref.type);
  if (type == model::kNoType || model::id_fault(ref.id)) hearing.absent(record.id);
  const Text parent = record.parent.value_or(Text{std::string(model::kRootRef), record.id.at});
  const model::TypeId parent_type = schema.find(Ref(parent.value).type);
  if (parent_type != model::kNoType && !schema[type].parents[parent_type]) {
    // With no parent given, it may be meant as an update of what the caller cannot see.
    if (!record.parent && !hearing.standing().reads_all(type))
      hearing.forbid("a right on " + quote(record.id.value), hearing.state().find(ref));
    hearing.invalid(
        parent.at,
        fmt::format("{} cannot stand under {}", quote(record.id.value), quote(parent.value)),
        "give it a `parent` of type " + schema.describe(schema[type].parents));
  }
  return hearing.stored(parent);
}

bool may_create(const Hearing& hearing, const EntityRecord& record, const Text* group) {
  Properties properties;
  for (const model::AttrValue& given : record.attrs) properties.set(given.name.value, given.value);
  properties.set("parent", parent_of(record));
  properties.set("created_by", record.created_by ? Value(record.created_by->value) : Value());
  properties.set("groups", group ? Value::List{Value(group->value)} : Value::List());
  return hearing.standing().may_create(record.id.value, properties);
}

void create_entities(Hearing& hearing) {
  if (!hearing.caller.is_operator) return Creator(hearing).run();
  for (const EntityPut& put : hearing.change.put.entities) {
    if (hearing.before.find(put.record.id.value) == kNoEntity) hearing.draft.put(put.record);
  }
}

}  // namespace ambit::admin
