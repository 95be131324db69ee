#include "admin/reads/lookup.h"

#include <algorithm>

#include "engine/change/stored.h"
#include "model/json_writer.h"
#include "model/record_text.h"

namespace ambit::admin {
namespace {

// What the caller may ask about others at an entity.
struct Oversight {
  Oversight(const Onlooker& caller, EntityId id) {
    const engine::State& state = caller.state();
    bool behind_seal = false;
    for (EntityId place = id; place != engine::kNoEntity; place = state.entities[place].parent) {
      const bool is_scope = state.type_of(place).scope;
      decides = decides || (is_scope && caller.may("decide", place));
      if (is_scope && !behind_seal && caller.may("read_audit", place)) audited_in = place;
      behind_seal = behind_seal || state.entities[place].is(engine::Entity::kSealed);
    }
  }

  bool decides = false;
  EntityId audited_in = engine::kNoEntity;
};

// One of the caller's own groups, or in a list of members that they may read.
bool is_acquaintance(const Onlooker& caller, EntityId id) {
  const std::optional<engine::Who> who = engine::own_form(caller.state(), id);
  if (!who) return false;
  return caller.standing().subject().matches(*who) ||
         std::ranges::any_of(caller.state().grants.stakes(*who), [&](const auto& stake) {
           return caller.may("list_members", stake.target);
         });
}

}  // namespace

std::optional<std::string> look_up(const Onlooker& caller, Ref ref) {
  const engine::State& state = caller.state();
  const EntityId id = state.find(ref);
  if (id == engine::kNoEntity) return std::nullopt;
  const Value::List actions = caller.hold_on(id);
  const Oversight oversight(caller, id);
  const bool reads = caller.may("read", id);
  // The log, a list of members and that of the caller's own scopes each show the name too.
  const bool knows_name = reads || oversight.audited_in != engine::kNoEntity ||
                          (state.type_of(id).scope && !actions.empty()) ||
                          is_acquaintance(caller, id);
  if (actions.empty() && !knows_name) return std::nullopt;

  model::JsonObject object;
  object.add("id", ref.to_string()).add("actions", actions).add("decides", oversight.decides);
  if (state.type_of(id).scope && caller.standing().may_from_above("delete", id))
    object.add("suspends", true);
  if (reads) object.add_json("record", model::to_json(engine::stored_record(state, id)));
  const std::string& name = state.entities.profile(id).name;
  if (knows_name && !name.empty()) object.add("name", name);
  if (oversight.audited_in != engine::kNoEntity)
    object.add("audited_in", state.ref(oversight.audited_in).to_string());
  return object.text();
}

}  // namespace ambit::admin
