#include "service/suspensions.h"

#include <algorithm>

#include "admin/people.h"

namespace ambit::service {

using engine::Entity;

Suspensions::Suspensions(const engine::State& before, const engine::State& after,
                         std::span<const model::Edit> edits) {
  for (const model::Edit& edit : edits) {
    if (edit.kind != model::RecordKind::kEntity || edit.before.empty() || edit.after.empty())
      continue;
    const Entity& was = before.entities[before.find(edit.key)];
    const Entity& is = after.entities[after.find(edit.key)];
    if (is.is(Entity::kPrincipal) && is.is(Entity::kInactive) && !was.is(Entity::kInactive))
      principals.push_back(edit.key);
    if (concern_people || !is.is(Entity::kSuspended) || was.is(Entity::kSuspended)) continue;
    concern_people = std::ranges::any_of(after.schema->types(), [&](const model::Type& type) {
      return (type.scope || admin::is_person(type)) &&
             (type.id == is.type || (*after.schema)[is.type].beneath[type.id]);
    });
  }
}

bool is_suspended(const engine::State& state, Ref ref) {
  const engine::EntityId id = state.find(ref);
  return id != engine::kNoEntity && state.entities[id].is(Entity::kSuspended);
}

}  // namespace ambit::service
