#include "engine/index/entities.h"

#include <algorithm>

namespace ambit::engine {
namespace {

template <typename Part>
const Part& or_blank(const std::shared_ptr<Part>& part) noexcept {
  static const Part blank;
  return part ? *part : blank;
}

template <typename Part>
Part& own(std::shared_ptr<Part>& part) {
  if (!part) part = std::make_shared<Part>();
  return unshare(part);
}

}  // namespace

Entities::Entities() {
  add(model::Type(), "root");
  edit(kRoot).parent = kNoEntity;
}

const Profile& Entities::profile(EntityId id) const noexcept { return or_blank(profiles_[id]); }
const Extras& Entities::extras(EntityId id) const noexcept { return or_blank(extras_[id]); }
Profile& Entities::edit_profile(EntityId id) { return own(profiles_.edit(id)); }
Extras& Entities::edit_extras(EntityId id) { return own(extras_.edit(id)); }

EntityId Entities::find(const Key& key) const noexcept {
  const Slot* found = slots_.find(key.hash, [&](const Slot& slot) {
    return slot.key_hash == key.hash && has_key(at(slot.id), key);
  });
  return found ? found->id : kNoEntity;
}

bool Entities::is_at_or_beneath(EntityId id, EntityId above) const noexcept {
  while (id != above && id != kNoEntity) id = entities_[id].parent;
  return id != kNoEntity;
}

EntityId Entities::add(const model::Type& type, std::string_view id) {
  Entity entity;
  entity.parent = kRoot;
  entity.type = type.id;
  if (type.sealed) entity.set(Entity::kSealed);
  if (type.principal) entity.set(Entity::kPrincipal);
  const bool fits = id.size() <= Entity::kInlineIdBytes;
  if (fits) {
    entity.id_size = static_cast<std::uint8_t>(id.size());
    std::ranges::copy(id, entity.id.begin());
  }
  const EntityId added = numbers_.take();
  entities_.set(added, entity);
  profiles_.clear(added);
  extras_.clear(added);
  if (!fits) edit_extras(added).long_id = id;
  slots_.insert({key(type.id, id).hash, added});
  return added;
}

void Entities::remove(EntityId id) {
  slots_.erase(key(entities_[id].type, id_text(id)).hash,
               [&](const Slot& slot) { return slot.id == id; });
  edit(id) = {};
  if (extras_[id]) extras_.edit(id) = nullptr;
  numbers_.give_back(id);
}

void Entities::clear_fields(EntityId id) {
  if (profiles_[id]) profiles_.edit(id) = nullptr;
  set_groups(id, {});
  Entity& entity = edit(id);
  if (entity.is(Entity::kRuled)) edit_extras(id).ruled.clear();
  if (entity.is(Entity::kAutomatic)) {
    std::vector<EntityId>& siblings = edit_extras(entity.parent).auto_groups;
    std::erase(siblings, id);
    edit(entity.parent).set(Entity::kOwnsAutoGroups, !siblings.empty());
  }
  entity.set(Entity::kRuled, false);
  entity.set(Entity::kAutomatic, false);
}

void Entities::note_neighbours(EntityId id) {
  const Entity& entity = entities_[id];
  const Slot own{key(entity.type, id_text(id)).hash, id};
  slots_.find_or_insert(own, [&](const Slot& slot) { return slot.id == id; }).neighbours = {
      entity.parent, entity.groups[0]};
}

void Entities::set_groups(EntityId id, std::vector<EntityId> groups) {
  std::ranges::sort(groups);
  groups.erase(std::ranges::unique(groups).begin(), groups.end());
  const auto suspended = [&](EntityId group) { return entities_[group].is(Entity::kSuspended); };
  Entity& entity = edit(id);
  if (entity.is(Entity::kGroupsInExtras)) edit_extras(id).groups.clear();
  entity.set(Entity::kGroupsInExtras, false);
  entity.groups.fill(kNoEntity);
  if (groups.size() <= entity.groups.size() && std::ranges::none_of(groups, suspended)) {
    std::ranges::copy(groups, entity.groups.begin());
  } else {
    entity.set(Entity::kGroupsInExtras);
    edit_extras(id).groups = std::move(groups);
  }
}

}  // namespace ambit::engine
