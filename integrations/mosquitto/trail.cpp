#include "trail.h"

namespace ambit::broker {

Trail::Trail(const engine::Entities& entities, engine::EntityId start)
    : key_hash_(entities.key(entities[start].type, entities.id_text(start)).hash) {
  std::size_t count = 0;
  const auto add = [&](engine::EntityId stop) {
    if (stop != engine::kNoEntity && count < stops_.size()) stops_[count++] = stop;
  };
  for (engine::EntityId id = start; id != engine::kNoEntity; id = entities[id].parent) {
    add(id);
    for (const engine::EntityId group : entities[id].groups) add(group);
  }
}

void Trail::prefetch(const engine::Entities& entities) const noexcept {
  entities.prefetch_slot({.hash = key_hash_});
  for (const engine::EntityId stop : stops_) engine::prefetch(&entities[stop]);
}

}  // namespace ambit::broker
