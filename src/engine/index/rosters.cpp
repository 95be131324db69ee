#include "engine/index/rosters.h"

#include <array>
#include <numeric>
#include <vector>

namespace ambit::engine {
namespace {

using Shelf = Rosters::Shelf;
constexpr std::size_t kShelves = 4;

std::uint64_t shelf_number(EntityId owner, Shelf shelf) {
  return std::uint64_t{owner} * kShelves + static_cast<std::uint64_t>(shelf);
}

std::uint64_t heading(const Rosters::Entry& entry) {
  return shelf_number(entry.owner, entry.shelf) << 16 | entry.type;
}

// The nearest summarised entity above another's parent.
struct Summary {
  EntityId owner = kNoEntity;
  bool sealed = false;
};

// Finds, once for each parent, where its children's deeper entries start.
class Summaries {
 public:
  explicit Summaries(const Entities& entities) : entities_(entities), known_(entities.size()) {}

  Summary above(EntityId parent) {
    if (parent == kRoot || known_[parent].owner != kNoEntity) return known_[parent];
    const Entity& entity = entities_[parent];
    Summary summary = Rosters::is_summarised(entities_, entity.parent) ? Summary{entity.parent}
                                                                       : above(entity.parent);
    summary.sealed = summary.sealed || entity.is(Entity::kSealed);
    return known_[parent] = summary;
  }

 private:
  const Entities& entities_;
  std::vector<Summary> known_;
};

template <typename Visit>
void for_each_entry(const Entities& entities, Summaries& summaries, Visit visit) {
  for (EntityId id = kRoot + 1; id < entities.size(); ++id) {
    const Entity& entity = entities[id];
    visit(shelf_number(entity.parent, Shelf::kChildren), id);
    for (const EntityId group : entities.groups(id))
      visit(shelf_number(group, Shelf::kMembers), id);
    auto [owner, sealed] = summaries.above(entity.parent);
    sealed = sealed || entity.is(Entity::kSealed);
    for (; owner != kNoEntity; owner = entities[owner].parent) {
      visit(shelf_number(owner, sealed ? Shelf::kBehindSeal : Shelf::kDeeper), id);
      sealed = sealed || entities[owner].is(Entity::kSealed);
    }
  }
}

}  // namespace

Rosters::Rosters(const Entities& entities) {
  // A counting sort by shelf, which keeps the entities' own order within each.
  Summaries summaries(entities);
  std::vector<std::size_t> ends(entities.size() * kShelves + 1);
  for_each_entry(entities, summaries, [&](std::uint64_t shelf, EntityId) { ++ends[shelf + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<std::pair<TypeId, EntityId>> sorted(ends.back());
  for_each_entry(entities, summaries, [&](std::uint64_t shelf, EntityId id) {
    sorted[ends[shelf]++] = {entities[id].type, id};
  });
  for (std::size_t shelf = 0, i = 0; i < sorted.size(); ++i) {
    while (i == ends[shelf]) ++shelf;
    entries_.append({static_cast<EntityId>(shelf / kShelves), static_cast<Shelf>(shelf % kShelves),
                     sorted[i].first, sorted[i].second});
  }
}

bool Rosters::is_summarised(const Entities& entities, EntityId owner) noexcept {
  for (std::size_t depth = 0; depth < kSummarisedDepth && owner != kRoot; ++depth) {
    owner = entities[owner].parent;
  }
  return owner == kRoot;
}

std::vector<Rosters::Entry> Rosters::entries_of(const Entities& entities, EntityId id) {
  if (id == kRoot) return {};
  const Entity& entity = entities[id];
  std::vector<Entry> entries = {{entity.parent, Shelf::kChildren, entity.type, id}};
  for (const EntityId group : entities.groups(id))
    entries.push_back({group, Shelf::kMembers, entity.type, id});
  bool sealed = entity.is(Entity::kSealed);
  for (EntityId below = entity.parent; below != kRoot; below = entities[below].parent) {
    sealed = sealed || entities[below].is(Entity::kSealed);
    const EntityId owner = entities[below].parent;
    if (is_summarised(entities, owner))
      entries.push_back({owner, sealed ? Shelf::kBehindSeal : Shelf::kDeeper, entity.type, id});
  }
  return entries;
}

void Rosters::update(const Entities& entities, const std::vector<Entry>& old,
                     const std::vector<Entry>& fresh) {
  const auto place_of = [&](const Entry& own) {
    return entries_.seek([&](const Entry& entry) {
      if (heading(entry) != heading(own)) return heading(entry) < heading(own);
      return entities.id_text(entry.entity) < entities.id_text(own.entity);
    });
  };
  for (const Entry& entry : old) {
    if (std::ranges::find(fresh, entry) == fresh.end()) entries_.erase(place_of(entry));
  }
  for (const Entry& entry : fresh) {
    if (std::ranges::find(old, entry) == old.end()) entries_.insert(place_of(entry), entry);
  }
}

Rosters::Range Rosters::range(const Entities& entities, EntityId owner, Shelf shelf, TypeId type,
                              std::string_view after) const {
  const std::uint64_t wanted = heading({owner, shelf, type});
  const auto first = entries_.seek([&](const Entry& entry) {
    if (after.empty() || heading(entry) != wanted) return heading(entry) < wanted;
    return entities.id_text(entry.entity) <= after;
  });
  if (first == entries_.end() || heading(*first) != wanted) return {first, first};
  return {first, entries_.seek([&](const Entry& entry) { return heading(entry) <= wanted; })};
}

}  // namespace ambit::engine
