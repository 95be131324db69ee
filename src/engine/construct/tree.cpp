#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "engine/construct/steps.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::EntityRecord;
using model::quote;

struct Named {
  // The first bytes of the id, so that most comparisons need not follow the pointer.
  std::uint64_t prefix = 0;
  TypeId type = model::kNoType;
  std::string_view id;
  const EntityRecord* record = nullptr;

  bool operator<(const Named& other) const {
    return std::tie(type, prefix, id, record->id.at) <
           std::tie(other.type, other.prefix, other.id, other.record->id.at);
  }
};

std::uint64_t prefix_of(std::string_view id) {
  std::uint64_t prefix = 0;
  for (std::size_t i = 0; i < sizeof prefix; ++i) {
    prefix = prefix << 8 | (i < id.size() ? static_cast<unsigned char>(id[i]) : 0U);
  }
  return prefix;
}

std::vector<Named> sort_by_ref(Site& site, const std::deque<EntityRecord>& records) {
  std::vector<Named> sorted;
  sorted.reserve(records.size());
  for (const EntityRecord& record : records) {
    const TypeId type = type_of_entity(site, record);
    const std::string_view id = Ref(record.id.value).id;
    if (type != model::kNoType) sorted.push_back({prefix_of(id), type, id, &record});
  }
  std::ranges::sort(sorted, std::less<>());
  return sorted;
}

// Visits each entity after its parent. It cuts cycles and over-long ways, so later walks end.
class TopDown {
 public:
  TopDown(Site& site, const EntityRecords& records)
      : site_(site),
        entities_(site.state.entities),
        records_(records),
        depths_(records.size(), kNew) {
    depths_[kRoot] = 0;
  }

  void settle_up_from(EntityId first) {
    for (EntityId id = first; depths_[id] == kNew; id = entities_[id].parent) {
      depths_[id] = kOnPath;
      path_.push_back(id);
      if (depths_[entities_[id].parent] != kOnPath) continue;
      cut(id, true);
    }
    for (; !path_.empty(); path_.pop_back()) settle(path_.back());
  }

 private:
  static constexpr std::uint32_t kNew = UINT32_MAX;
  static constexpr std::uint32_t kOnPath = kNew - 1;

  void settle(EntityId id) {
    if (depths_[entities_[id].parent] == limits::kTreeDepth) cut(id, false);
    Entity& entity = entities_.edit(id);
    depths_[id] = depths_[entity.parent] + 1;
    if (site_.misplaced.contains(entity.parent)) site_.misplaced.insert(id);
    if (!records_[id].record->active) entity.set(Entity::kInactive);
    if (!records_[id].record->active || entities_[entity.parent].is(Entity::kSuspended)) {
      entity.set(Entity::kSuspended);
    }
  }

  void cut(EntityId id, bool cycle) {
    report_misplaced(site_, id, records_[id].record->parent->at, cycle);
    entities_.edit(id).parent = kRoot;
  }

  Site& site_;
  Entities& entities_;
  const EntityRecords& records_;
  std::vector<std::uint32_t> depths_;
  std::vector<EntityId> path_;
};

}  // namespace

TypeId type_of_entity(Site& site, const EntityRecord& record) {
  const TypeId type = site.references.type_of(record.id, "an entity's `id` is");
  if (type != model::kPlatform) return type;
  if (record.id.value != model::kRootRef) {
    site.diagnostics.error(record.id.at,
                           fmt::format("{} would be a second root", quote(record.id.value)),
                           "the only `platform` is `platform:root`");
    return model::kNoType;
  }
  if (record.parent || !record.active) {
    site.diagnostics.error(record.id.at, "the root cannot have a parent or be suspended",
                           "remove `parent` and `active` from `platform:root`");
  }
  return type;
}

void link_parent(Site& site, EntityId id, const EntityRecord& record) {
  State& state = site.state;
  const EntityId parent =
      record.parent ? site.references.entity(*record.parent, "the parent is") : kRoot;
  const model::Type& type = state.type_of(id);
  const bool fits = parent != kNoEntity && type.parents[state.entities[parent].type];
  state.entities.edit(id).parent = fits ? parent : kRoot;
  if (fits) return;
  site.misplaced.insert(id);
  if (parent != kNoEntity && type.parents.any()) {
    site.diagnostics.error(
        record.parent ? record.parent->at : record.id.at,
        fmt::format("{} cannot stand under {}", site.quoted(id), site.quoted(parent)),
        fmt::format("give it a `parent` of type {}, or add {} to the `parents` of {}",
                    state.schema->describe(type.parents), quote(state.type_of(parent).name),
                    quote(type.name)));
  }
}

void report_misplaced(Site& site, EntityId id, model::Position at, bool cycle) {
  if (cycle) {
    site.diagnostics.error(at, site.quoted(id) + " is beneath itself: its parents form a cycle",
                           "give one of them another `parent`");
  } else {
    site.diagnostics.error(at,
                           fmt::format("{} is more than {} levels deep, the limit", site.quoted(id),
                                       limits::kTreeDepth),
                           "make the tree flatter");
  }
  site.misplaced.insert(id);
}

EntityRecords add_tree(Site& site, const std::deque<EntityRecord>& records) {
  Entities& entities = site.state.entities;
  const std::vector<Named> sorted = sort_by_ref(site, records);
  entities.reserve(sorted.size() + 1);
  EntityRecords kept = {{kRoot, nullptr}};
  const Named* previous = nullptr;
  for (const Named& named : sorted) {
    if (previous && previous->type == named.type && previous->id == named.id) {
      site.diagnostics.duplicate("entity " + quote(named.record->id.value), previous->record->id.at,
                                 named.record->id.at);
      continue;
    }
    previous = &named;
    if (named.type == model::kPlatform) {
      kept[kRoot].record = named.record;
    } else {
      kept.push_back({entities.add((*site.state.schema)[named.type], named.id), named.record});
    }
  }

  for (EntityId id = kRoot + 1; id < kept.size(); ++id) link_parent(site, id, *kept[id].record);
  TopDown top_down(site, kept);
  for (EntityId id = kRoot + 1; id < kept.size(); ++id) top_down.settle_up_from(id);
  if (!kept[kRoot].record) kept.erase(kept.begin());
  return kept;
}

}  // namespace ambit::engine
