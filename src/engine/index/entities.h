#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/value.h"
#include "engine/containers/hash.h"
#include "engine/containers/hash_table.h"
#include "engine/containers/numbers.h"
#include "engine/index/who.h"
#include "model/schema.h"

namespace ambit::engine {

using model::TypeId;

// All that an ordinary check reads of an entity, in one cache line.
struct alignas(64) Entity {
  enum Flag : std::uint8_t {
    kInactive = 1,         // Its own `active` is false
    kSuspended = 2,        // It is inactive, or an entity above it is
    kSealed = 4,           // Its type is
    kAutomatic = 8,        // It is an automatic group
    kOwnsAutoGroups = 16,  // See Extras
    kGroupsInExtras = 32,  // It is in more groups than fit here, or in a suspended one
    kRuled = 64,           // Its rules govern some type
    kPrincipal = 128,      // Its type is
  };
  // Room for a UUID.
  static constexpr std::size_t kInlineIdBytes = 36;

  bool is(Flag flag) const noexcept { return (flags & flag) != 0; }
  void set(Flag flag, bool on = true) noexcept {
    flags = static_cast<std::uint8_t>(on ? flags | flag : flags & ~flag);
  }
  bool has_groups() const noexcept { return groups[0] != kNoEntity || is(kGroupsInExtras); }

  EntityId parent = kNoEntity;
  TypeId type = model::kPlatform;
  std::uint8_t flags = 0;
  // 0 if the id is in Extras.
  std::uint8_t id_size = 0;
  // Unused entries come last.
  std::array<EntityId, 2> groups{kNoEntity, kNoEntity};
  Audience grantees;
  std::array<char, kInlineIdBytes> id{};
};
static_assert(sizeof(Entity) == 64);

// What only conditions and people read.
struct Profile {
  std::string name;
  // By the type's attribute numbers. Null, or past the end, if it is not stored.
  std::vector<Value> attrs;
  EntityId created_by = kNoEntity;
};

// What few entities have. Each list is sorted.
struct Extras {
  std::string long_id;
  std::vector<EntityId> groups;
  // The automatic groups among its children.
  std::vector<EntityId> auto_groups;
  std::vector<TypeId> ruled;
};

// The stored entities, by number and by ref.
class Entities {
 public:
  // A ref, hashed.
  struct Key {
    TypeId type = model::kNoType;
    std::uint32_t hash = 0;
    std::string_view id{};
    model::Fingerprint print{};
  };
  // The result of a look-up. The entity is null if none is stored.
  struct Found {
    EntityId id = kNoEntity;
    const Entity* entity = nullptr;
  };

  // About how many records of one kind a core's caches hold.
  static constexpr std::size_t kCachedRecords = 100'000;

  // Where an entity's look-up leads next. It only guides prefetching, so it may be out of date.
  struct Neighbours {
    EntityId parent = kRoot;
    EntityId group = kNoEntity;
  };
  struct Guess : Found {
    Neighbours neighbours;
  };

  // Holds the root.
  Entities();

  // Above every number. One that is not live belonged to an entity that was removed.
  std::size_t size() const noexcept { return entities_.size(); }
  bool is_live(EntityId id) const noexcept {
    return id == kRoot || entities_[id].parent != kNoEntity;
  }
  bool outgrow_caches() const noexcept { return size() > kCachedRecords; }
  const Entity& operator[](EntityId id) const noexcept { return entities_[id]; }
  // It takes kNoEntity too.
  Found at(EntityId id) const noexcept { return {id, id == kNoEntity ? nullptr : &entities_[id]}; }
  const Profile& profile(EntityId id) const noexcept;
  const Extras& extras(EntityId id) const noexcept;

  std::string_view id_text(EntityId id) const noexcept {
    const Entity& entity = entities_[id];
    if (entity.id_size == 0) return extras(id).long_id;
    return {entity.id.data(), entity.id_size};
  }
  // The groups that it has joined, suspended ones too. Sorted.
  std::span<const EntityId> groups(EntityId id) const noexcept {
    const Entity& entity = entities_[id];
    if (entity.is(Entity::kGroupsInExtras)) return extras(id).groups;
    return std::span(entity.groups)
        .first(std::size_t{entity.groups[0] != kNoEntity} +
               std::size_t{entity.groups[1] != kNoEntity});
  }
  // The automatic groups among its children, suspended ones too. Sorted.
  std::span<const EntityId> auto_groups(EntityId id) const noexcept {
    if (!entities_[id].is(Entity::kOwnsAutoGroups)) return {};
    return extras(id).auto_groups;
  }
  bool is_at_or_beneath(EntityId id, EntityId above) const noexcept;

  EntityId find(TypeId type, std::string_view id) const noexcept { return find(key(type, id)); }

  // The same look-up in steps. `prefetch_slot` and `guess` each start a cache miss, so a caller
  // that interleaves several look-ups waits for their misses together.
  Key key(TypeId type, std::string_view id) const noexcept {
    // Built in place: copying a fingerprint that was just written stalls the processor.
    Key made{type, 0, id, model::Fingerprint(id)};
    made.hash = hash_text(id, made.print, seeds_) + type * 0x9e3779b9U;
    return made;
  }
  void prefetch_slot(const Key& key) const noexcept { slots_.prefetch(key.hash, reuse()); }
  // Nearly always the entity, if it is stored.
  Guess guess(const Key& key) const noexcept { return guess(key, reuse()); }
  Guess guess(const Key& key, Reuse expected) const noexcept {
    const Slot* slot =
        slots_.find(key.hash, [&](const Slot& other) { return other.key_hash == key.hash; });
    if (!slot) return {};
    const Guess found{{slot->id, &entities_[slot->id]}, slot->neighbours};
    prefetch(found.entity, expected);
    return found;
  }
  Found confirm(const Key& key, Found guessed) const noexcept {
    return !guessed.entity || has_key(guessed, key) ? guessed : at(find(key));
  }

  void reserve(std::size_t count) { slots_.reserve(count); }
  // The ref must be new. The entity stands under the root.
  EntityId add(const model::Type& type, std::string_view id);
  // Nothing may refer to it, since its number is used again.
  void remove(EntityId id);
  // Leaves it no profile, groups, `auto` or `ruled`.
  void clear_fields(EntityId id);
  Entity& edit(EntityId id) { return entities_.edit(id); }
  Profile& edit_profile(EntityId id);
  Extras& edit_extras(EntityId id);
  // Their suspension must be settled.
  void set_groups(EntityId id, std::vector<EntityId> groups);
  // For after its parent or groups have changed.
  void note_neighbours(EntityId id);

 private:
  struct Slot {
    std::uint32_t hash() const noexcept { return key_hash; }
    bool vacant() const noexcept { return id == kNoEntity; }

    std::uint32_t key_hash = 0;
    EntityId id = kNoEntity;
    Neighbours neighbours{};
  };

  EntityId find(const Key& key) const noexcept;
  bool has_key(Found found, const Key& key) const noexcept {
    const Entity& entity = *found.entity;
    if (entity.type != key.type) return false;
    if (key.id.size() - 1 >= model::Fingerprint::kExactBytes) return id_text(found.id) == key.id;
    return entity.id_size == key.id.size() &&
           model::Fingerprint({entity.id.data(), key.id.size()}) == key.print;
  }
  // In a large fleet, the lines of single entities would only push their ancestors out of the
  // caches.
  Reuse reuse() const noexcept { return outgrow_caches() ? Reuse::kUnlikely : Reuse::kLikely; }

  Seeds seeds_ = random_seeds();
  HashTable<Slot> slots_;
  PagedArray<Entity> entities_;
  // Null where there is nothing to keep.
  PagedArray<std::shared_ptr<Profile>> profiles_;
  PagedArray<std::shared_ptr<Extras>> extras_;
  Numbers numbers_;
};

}  // namespace ambit::engine
