#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "engine/containers/ordered_set.h"
#include "engine/index/entities.h"

namespace ambit::engine {

// Finds entities by what their profiles hold: the entities that they name, and unique values.
class Links {
 public:
  using Pairs = OrderedSet<std::pair<EntityId, EntityId>>;

  // Equal for two values that `unique` takes for the same.
  static std::string folded(const Value& value);

  // Each entity that names this one, after it.
  Pairs::Range to(EntityId named) const {
    return {references_.lower_bound({named, kRoot}), references_.lower_bound({named, kNoEntity})};
  }
  void add_reference(EntityId from, EntityId named) { references_.insert({named, from}); }
  void remove_reference(EntityId from, EntityId named) { references_.erase({named, from}); }

  // The entity of the type whose unique attribute has the value, or kNoEntity.
  EntityId holder(const Entities& entities, TypeId type, std::uint32_t attribute,
                  const Value& value) const;
  void add_unique(EntityId id, std::uint32_t attribute, const Value& value);
  void remove_unique(EntityId id, std::uint32_t attribute, const Value& value);

 private:
  struct Slot {
    std::uint32_t hash() const noexcept { return value_hash; }
    bool vacant() const noexcept { return id == kNoEntity; }
    bool operator==(const Slot&) const = default;

    std::uint32_t value_hash = 0;
    EntityId id = kNoEntity;
    std::uint32_t attribute = 0;
  };

  std::uint32_t hash(const std::string& text) const {
    return hash_text(text, model::Fingerprint(text), seeds_);
  }

  Seeds seeds_ = random_seeds();
  Pairs references_;
  HashTable<Slot> uniques_;
};

}  // namespace ambit::engine
