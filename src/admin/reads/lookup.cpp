#include "admin/reads/lookup.h"

#include "engine/change/stored.h"
#include "model/json_writer.h"
#include "model/record_text.h"

namespace ambit::admin {

std::optional<std::string> look_up(const Onlooker& caller, Ref ref) {
  const engine::State& state = caller.state();
  const EntityId id = state.find(ref);
  if (id == engine::kNoEntity) return std::nullopt;
  Value::List actions = caller.actions_on(id);
  // `create` is judged for what does not exist too, so it gives no right to know that this does.
  std::erase(actions, Value("create"));
  if (actions.empty()) return std::nullopt;

  model::JsonObject object;
  object.add("id", ref.to_string()).add("actions", actions);
  const bool reads = caller.may("read", id);
  if (reads) object.add_json("record", model::to_json(engine::stored_record(state, id)));
  // As in the list of the caller's own scopes.
  const std::string& name = state.entities.profile(id).name;
  if (!name.empty() && (reads || state.type_of(id).scope)) object.add("name", name);

  bool decides = false;
  bool behind_seal = false;
  EntityId audited = engine::kNoEntity;
  for (EntityId place = id; place != engine::kNoEntity; place = state.entities[place].parent) {
    decides = decides || (state.type_of(place).scope && caller.may("decide", place));
    if (!behind_seal && state.type_of(place).scope && caller.may("read_audit", place))
      audited = place;
    behind_seal = behind_seal || state.entities[place].is(engine::Entity::kSealed);
  }
  object.add("decides", decides);
  if (audited != engine::kNoEntity) object.add("audited_in", state.ref(audited).to_string());
  return object.text();
}

}  // namespace ambit::admin
