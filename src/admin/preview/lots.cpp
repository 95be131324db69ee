#include "admin/preview/lots.h"

#include <algorithm>
#include <ranges>

namespace ambit::admin::impact {

using engine::Entity;

Lots::Lots(const Setting& setting, Standing& standing, const Cohorts& cohorts,
           const Operations& operations)
    : setting_(setting), standing_(standing), cohorts_(cohorts), read_facets_(operations.size()) {
  for (std::size_t type = 0; type < operations.size(); ++type) {
    for (const Facet& facet : setting.sides.types()[type].facets) {
      const bool matters =
          facet.stance == Stance::kStored || setting.sides.asked(facet, operations).any();
      if (matters && standing.readings(facet.type).read_resource()) {
        read_facets_[type].push_back(facet);
      }
    }
  }
}

void Lots::add(Twin resource) { add_to(lot_of(resource), resource); }

void Lots::add_alike(const engine::Rosters::Range& entries) {
  if (entries.empty()) return;
  const std::size_t lot = lot_of(setting_.sides.twin(kAfter, entries.front().entity));
  auto next = entries.begin();
  while (next != entries.end() && lots_[lot].count < Preview::kExamples)
    add_to(lot, (next++)->entity);
  lots_[lot].count += next.count_to(entries.end());
}

void Lots::add_to(std::size_t lot, Twin resource) {
  Lot& own = lots_[lot];
  if (named_) {
    own.naming.push_back({resource, std::move(*named_)});
    named_.reset();
  } else if (own.count++ < Preview::kExamples) {
    own.samples.push_back(resource);
  }
}

std::size_t Lots::lot_of_family(std::uint64_t family, EntityId after) {
  const auto [entry, fresh] = families_.try_emplace(family);
  if (fresh) entry->second = lot_of({kNoEntity, after});
  return entry->second;
}

std::size_t Lots::lot_of(Twin resource) {
  Bearings bearings{};
  for (const Side side : kSides) {
    if (resource[side] == kNoEntity) continue;
    const engine::State& state = setting_.sides[side];
    const Entity& entity = state.entities[resource[side]];
    const Path above = path_to_parent(side, resource[side]);
    const bool takes_members =
        state.type_of(resource[side]).group && !entity.is(Entity::kAutomatic);
    bearings[side] = {above, path_from(above, side, resource[side]),
                      takes_members ? 2U + state.entities[entity.parent].type : 1U};
  }
  const std::size_t type = setting_.sides.type_of(resource);
  const auto [entry, fresh] =
      numbers_.try_emplace({type, bearings, describe(resource, type)}, lots_.size());
  if (fresh) lots_.push_back({type, landmarks_on(bearings)});
  return entry->second;
}

std::string Lots::describe(Twin resource, std::size_t type) {
  const Sides& sides = setting_.sides;
  std::string description;
  if (!reads(type)) return description;
  const Ref nobody = sides.ref(kStranger);
  Both<std::vector<std::string>> refs;
  for (const Side side : kSides) {
    const engine::Subject subject = subject_on(sides, side, kStranger, nobody);
    for (const Facet& facet : read_facets_[type]) {
      Properties properties;
      const auto asked = sides.resource(side, resource[side], facet, properties);
      if (!asked) continue;
      const Circumstances given;
      const engine::Question question{sides[side], sides.moment(), subject, kRead, *asked, given};
      standing_.readings(facet.type).describe_resource(question, description);
      standing_.readings(facet.type).find_named(question, refs[side]);
    }
    description += '|';
  }
  // What an unknown subject could be allowed turns on whom it names, so it stands alone.
  if (resource[kBefore] != kNoEntity && resource[kAfter] != kNoEntity &&
      refs[kBefore] != refs[kAfter]) {
    description += std::to_string(resource[kAfter]);
  }
  if (refs[kBefore] == refs[kAfter]) refs[kBefore].clear();
  for (std::vector<std::string>& some : refs) {
    some.erase(std::ranges::unique(some).begin(), some.end());
    for (const std::string& ref : some) note_named(sides.find(ref));
  }
  return description;
}

void Lots::note_named(Twin twin) {
  if (twin == kStranger) return;
  const std::optional<Person> person = setting_.people.find(twin);
  const bool asked = person && cohorts_.has(*person);
  if (!named_ && (asked || twin == setting_.view.viewer())) named_.emplace();
  if (asked) named_->push_back(*person);
}

std::vector<Standing::Landmark> Lots::landmarks_on(const Bearings& bearings) const {
  std::vector<Standing::Landmark> landmarks;
  for (const Side side : kSides) {
    if (side == kBefore && bearings[kBefore][1] == bearings[kAfter][1]) continue;
    for (Path path = bearings[side][1]; path != 0; path = links_[path].above) {
      const Link& link = links_[path];
      if (link.step != Step::kSeal && standing_.splits(link.landmark)) {
        landmarks.push_back(link.landmark);
      }
    }
  }
  std::ranges::reverse(landmarks);
  return landmarks;
}

Lots::Path Lots::path_to_parent(Side side, EntityId id) {
  const EntityId parent = setting_.sides[side].entities[id].parent;
  if (parent == kNoEntity) return 0;
  if (const auto known = parents_[side].find(parent); known != parents_[side].end()) {
    return known->second;
  }
  const Path path = path_from(path_to_parent(side, parent), side, parent);
  parents_[side].emplace(parent, path);
  return path;
}

Lots::Path Lots::path_from(Path path, Side side, EntityId id) {
  const engine::State& state = setting_.sides[side];
  const Entity& entity = state.entities[id];
  const auto pass = [&](Step step, EntityId place) {
    path = extend({path, step, standing_.landmark(side, place)});
  };
  const auto join = [&](EntityId group) {
    if (standing_.is_landmark(side, group)) pass(Step::kInGroup, group);
    return false;
  };
  std::ranges::for_each(state.entities.groups(id), join);
  if (id != engine::kRoot) engine::any_auto_group(state, entity.parent, entity.type, join);
  if (entity.is(Entity::kSealed) && path != 0) path = extend({path, Step::kSeal});
  if (standing_.is_landmark(side, id) || entity.is(Entity::kRuled)) pass(Step::kThrough, id);
  return path;
}

Lots::Path Lots::extend(const Link& link) {
  const auto [entry, fresh] = paths_.try_emplace(link, links_.size());
  if (fresh) links_.push_back(link);
  return entry->second;
}

std::vector<Lot> Lots::take() && {
  std::ranges::stable_sort(lots_, {}, &Lot::landmarks);
  return std::move(lots_);
}

}  // namespace ambit::admin::impact
