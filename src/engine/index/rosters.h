#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/containers/ordered_set.h"
#include "engine/index/entities.h"

namespace ambit::engine {

// For lists: what is in and beneath each entity, by type and then in the byte order of ids.
class Rosters {
 public:
  // Only entities at most this far below the root keep kDeeper and kBehindSeal. That bounds the
  // entries per entity in a tree of any depth.
  static constexpr std::size_t kSummarisedDepth = 7;

  enum class Shelf : std::uint8_t {
    kChildren,
    kDeeper,      // Beneath its children, with no sealed entity on the way up
    kBehindSeal,  // Beneath its children, with one
    kMembers,     // Those that have joined it; an automatic group has none
  };

  struct Entry {
    EntityId owner = kNoEntity;
    Shelf shelf = Shelf::kChildren;
    TypeId type = 0;
    EntityId entity = kNoEntity;

    bool operator==(const Entry&) const = default;
  };
  using Range = OrderedSet<Entry>::Range;

  Rosters() = default;
  // The entities must be numbered in the order of their types and ids.
  explicit Rosters(const Entities& entities);

  static bool is_summarised(const Entities& entities, EntityId owner) noexcept;

  // Those of the type whose ids come after `after`.
  Range range(const Entities& entities, EntityId owner, Shelf shelf, TypeId type,
              std::string_view after = {}) const;

  // Where one entity belongs.
  static std::vector<Entry> entries_of(const Entities& entities, EntityId id);
  // Replaces one entity's entries. `entities` must know the id of every entity that is here.
  void update(const Entities& entities, const std::vector<Entry>& old,
              const std::vector<Entry>& fresh);

 private:
  OrderedSet<Entry> entries_;
};

}  // namespace ambit::engine
