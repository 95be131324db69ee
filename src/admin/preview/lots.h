// Sorts resources into lots: those that stand alike to all that concerns the people in an inquiry.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "admin/preview.h"
#include "admin/preview/standing.h"

namespace ambit::admin::impact {

struct Lot {
  // A resource of the lot that names some of the people, or the viewer.
  struct Naming {
    Twin resource;
    Persons named;
  };

  std::size_t type = 0;
  // Those on its way up that tell people apart, the highest first.
  std::vector<Standing::Landmark> landmarks{};
  // Of the resources that name nobody.
  std::uint64_t count = 0;
  std::vector<Twin> samples{};
  std::vector<Naming> naming{};
};

class Lots {
 public:
  Lots(const Setting& setting, Standing& standing, const Cohorts& cohorts,
       const Operations& operations);

  // Whether conditions tell entities of the shared type apart.
  bool reads(std::size_t type) const { return !read_facets_[type].empty(); }

  void add(Twin resource);
  // For entities of the state after that all stand as the first does, and name nobody.
  void add_alike(const engine::Rosters::Range& entries);
  // For one whose record, type and way up are the same on both sides. Nearly all of these go with
  // their siblings, at the cost of a look at their Entity.
  void add_unshifted(EntityId after) {
    const engine::Entity& entity = setting_.sides[kAfter].entities[after];
    const std::uint64_t family = std::uint64_t{entity.parent} << 16 | entity.type;
    if (!goes_with_siblings(after, entity)) return add_to(lot_of({kNoEntity, after}), after);
    if (family != last_family_) last_lot_ = lot_of_family(family, after);
    last_family_ = family;
    add_to(last_lot_, after);
  }

  // In the order of their landmarks, so that neighbours share the most.
  std::vector<Lot> take() &&;

 private:
  // The landmarks and seals from the root down to some entity. 0 has none.
  using Path = std::uint32_t;
  enum class Step : std::uint8_t { kThrough, kInGroup, kSeal };
  struct Link {
    Path above = 0;
    Step step = Step::kSeal;
    Standing::Landmark landmark = 0;

    auto operator<=>(const Link&) const = default;
  };
  // By side: the paths to its parent and to itself, and what decides which facets it has.
  using Bearings = Both<std::array<std::uint32_t, 3>>;

  bool goes_with_siblings(EntityId id, const engine::Entity& entity) const {
    if (reads(entity.type) || entity.is(engine::Entity::kAutomatic) ||
        entity.is(engine::Entity::kRuled) || standing_.is_landmark(kAfter, id)) {
      return false;
    }
    return !entity.has_groups() ||
           std::ranges::none_of(setting_.sides[kAfter].entities.groups(id), [&](EntityId group) {
             return standing_.is_landmark(kAfter, group);
           });
  }
  void add_to(std::size_t lot, EntityId after) {
    if (named_ || lots_[lot].count < Preview::kExamples) {
      return add_to(lot, setting_.sides.twin(kAfter, after));
    }
    ++lots_[lot].count;
  }
  void add_to(std::size_t lot, Twin resource);
  std::size_t lot_of_family(std::uint64_t family, EntityId after);
  // It leaves in `named_` those whom the resource names.
  std::size_t lot_of(Twin resource);
  std::string describe(Twin resource, std::size_t type);
  void note_named(Twin twin);
  std::vector<Standing::Landmark> landmarks_on(const Bearings& bearings) const;

  Path path_to_parent(Side side, EntityId id);
  Path path_from(Path path, Side side, EntityId id);
  Path extend(const Link& link);

  const Setting& setting_;
  Standing& standing_;
  const Cohorts& cohorts_;
  // By shared type: the facets of which conditions read something.
  std::vector<std::vector<Facet>> read_facets_;

  std::vector<Link> links_{1};
  std::map<Link, Path> paths_;
  Both<std::unordered_map<EntityId, Path>> parents_;

  std::vector<Lot> lots_;
  std::map<std::tuple<std::size_t, Bearings, std::string>, std::size_t> numbers_;
  std::unordered_map<std::uint64_t, std::size_t> families_;
  std::uint64_t last_family_ = UINT64_MAX;
  std::size_t last_lot_ = 0;
  std::optional<Persons> named_;
};

}  // namespace ambit::admin::impact
