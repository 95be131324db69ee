// What must hold after a change, beyond validity and holder limits.

#include <fmt/format.h>

#include "admin/overlay.h"
#include "admin/rights/places.h"
#include "admin/steps/steps.h"
#include "engine/change/stored.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::kNoEntity;
using engine::State;
using model::quote;

void refuse_if_suspended(const Hearing& hearing, const State& after, std::string_view place,
                         std::string_view what) {
  const EntityId scope = nearest_scope(after, after.find(place));
  // One that is created suspended may be furnished in the same change.
  if (!after.entities[scope].is(engine::Entity::kSuspended) ||
      hearing.before.find(after.ref(scope)) == kNoEntity)
    return;
  hearing.conflict("suspended",
                   fmt::format("{} is suspended, so it takes no new {}",
                               quote(after.ref(scope).to_string()), what),
                   "resume it first", hearing.state().find(after.ref(scope)));
}

// For a grant or rule that a move in the same change would put out of line.
void refuse_if_sideways(const Hearing& hearing, const State& after, const model::Text& who,
                        bool holding, const model::Text& place) {
  if (is_sideways(after, who.value, holding, place.value) &&
      !is_sideways(hearing.state(), who.value, holding, place.value)) {
    hearing.forbid("a grantee that is not sideways", hearing.state().find(place.value));
  }
}

}  // namespace

void check_outcome(Hearing& hearing, const State& after) {
  for (const model::TokenRequest& request : hearing.change.put.tokens) {
    const model::Text& principal = request.principal;
    const EntityId id = after.find(principal.value);
    if (id == kNoEntity || !after.type_of(id).principal) {
      hearing.invalid(principal.at, quote(principal.value) + " is not a stored principal",
                      "only a principal can have a token");
    }
  }
  if (hearing.caller.is_operator) return;
  for (const auto* refs : {&hearing.created, &hearing.moved}) {
    for (const std::string& ref : *refs) {
      const model::EntityRecord& record = hearing.draft.find<model::EntityRecord>(ref)->record;
      hearing.turn_to("write " + quote(ref), record.id.at);
      refuse_if_suspended(hearing, after, parent_of(record), "children");
    }
  }
  for (const auto& [record, given] : hearing.change.put.grants) {
    hearing.turn_to("write " + model::describe(record), record.to.at);
    refuse_if_sideways(hearing, after, record.to, record.holding.has_value(), record.at);
    if (!engine::find_grant(hearing.before, record))
      refuse_if_suspended(hearing, after, record.at.value, "grants");
  }
  for (const auto& [record, given] : hearing.change.put.rules) {
    hearing.turn_to("write " + model::describe(record), record.at.at);
    refuse_if_sideways(hearing, after, record.who, record.holding.has_value(), record.at);
  }
}

}  // namespace ambit::admin
