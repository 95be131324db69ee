// What the grants and rules of both states make of the people in an inquiry.
#pragma once

#include <deque>
#include <map>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "admin/preview/cohorts.h"
#include "admin/preview/conditions.h"
#include "admin/preview/focus.h"
#include "admin/preview/judge.h"
#include "engine/change/ties.h"

namespace ambit::admin::impact {

// Numbers twins in the order in which they come.
class Numbering {
 public:
  std::uint32_t add(Twin twin) {
    const auto [entry, fresh] = numbers_.try_emplace(key_of(twin), twins_.size());
    if (fresh) twins_.push_back(twin);
    return entry->second;
  }
  std::optional<std::uint32_t> find(Twin twin) const {
    const auto found = numbers_.find(key_of(twin));
    return found == numbers_.end() ? std::nullopt : std::optional(found->second);
  }
  Twin operator[](std::uint32_t number) const { return twins_[number]; }
  std::size_t size() const { return twins_.size(); }

 private:
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
  std::vector<Twin> twins_;
};

// What the parts of one preview share.
struct Setting {
  const Sides& sides;
  const View& view;
  Extents& extents;
  Budget& budget;
  const Properties& context;
  // Gives each Person.
  Numbering& people;
};

class Standing {
 public:
  // An entity at which a grant or a rule names one of the people or the viewer. Others may be
  // made landmarks too.
  using Landmark = std::uint32_t;

  // It leaves out those whom the viewer does not see.
  Standing(const Setting& setting, const Inquiry& inquiry);

  bool empty() const { return persons_.empty(); }
  // Of those who differ only in what names them at landmarks, or in the resources that name them.
  std::vector<Persons> first_cohorts() const;
  // Of the conditions that matter to a shared type.
  const Readings& readings(std::size_t type) const { return readings_[type]; }

  bool is_landmark(Side side, EntityId id) const { return marks_[side].has(id); }
  const std::unordered_map<EntityId, Landmark>& landmarks(Side side) const {
    return landmarks_[side];
  }
  // Makes it one, if need be.
  Landmark landmark(Side side, EntityId id);
  bool splits(Landmark landmark) const { return !audiences_[landmark].empty(); }
  void split(Landmark landmark, Cohorts& cohorts) const;

 private:
  struct Form {
    Persons persons{};
    std::size_t stakes = 0;
  };
  // Equal for grants, or rules, at one place that do the same to those whom they name.
  using Effect = std::tuple<Side, std::uint32_t, std::int64_t, std::uint64_t>;

  void add_forms(Twin twin, std::optional<Person> person);
  void add_grant(Side side, const engine::Grant& grant, const Persons& persons);
  void add_rule(Side side, const engine::PlacedRule& rule, const Persons& persons);
  void add_conditions(Side side, const engine::Access& access);
  void add_audience(Landmark landmark, const Effect& effect, const Persons& persons);
  void describe(Side side, Twin twin, std::string& description) const;

  const Setting& setting_;
  // Those of the inquiry, and those by which the viewer sees.
  Operations operations_;
  Persons persons_;
  // A wildcard has no persons here: the first cohorts tell whom it matches.
  std::map<std::pair<Side, Who>, Form> forms_;
  std::set<std::pair<Side, const engine::Access*>> accesses_;
  std::vector<Readings> readings_;
  Readings all_readings_;
  Both<Marks> marks_;
  Both<std::unordered_map<EntityId, Landmark>> landmarks_;
  // By landmark.
  std::deque<std::map<Effect, std::vector<const Persons*>>> audiences_;
};

}  // namespace ambit::admin::impact
