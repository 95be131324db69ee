// Holds a preview to the checks of every subject, action and resource in both states.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "admin/preview.h"
#include "admin/preview/judge.h"
#include "engine/change/stored.h"
#include "engine/decide/decide.h"

namespace ambit::testing {

// It views its arguments. Gains and losses come from `check` alone. What may change with another
// request comes from the preview's own verdict on each single pair; `unforeseen` tests that.
class BruteForce {
 public:
  BruteForce(const engine::State& before, const engine::State& after, const admin::Caller& viewer,
             Time now, Properties context = admin::PreviewOptions().context)
      : sides_(before, after, now), viewer_(viewer), now_(now), context_(std::move(context)) {
    std::set<std::string> refs = {std::string(model::kRootRef)};
    for (const engine::State* state : {&before, &after}) {
      for (const auto& entity : engine::stored_records(*state).facts.entities)
        refs.insert(entity.id.value);
    }
    subjects_.emplace_back();
    for (const std::string& ref : refs) {
      if ((is_principal(before, ref) || is_principal(after, ref)) &&
          (is_seen(ref) || is_listed(before, ref) || is_listed(after, ref)))
        subjects_.push_back(ref);
      if (is_seen(ref)) add_places(ref);
    }
    for (const std::string& subject : subjects_) {
      for (const Place& place : places_) compare(subject, place);
    }
  }

  BruteForce(const BruteForce&) = delete;
  BruteForce& operator=(const BruteForce&) = delete;
  ~BruteForce() = default;

  // The first way in which the preview is wrong. If it is not exact, it may count too few.
  std::optional<std::string> disagreement(const admin::Preview& preview) const {
    std::set<Key> listed;
    for (const admin::Preview::Group& group : preview.groups) {
      const Key key{group.effect, group.subject_type, group.resource_type, group.stored,
                    group.actions};
      const auto found = groups_.find(key);
      if (found == groups_.end() || !listed.insert(key).second)
        return "it invents " + describe(key);
      if (const auto fault = fault_in(group, found->second, preview.exact))
        return describe(key) + *fault;
    }
    for (const auto& [key, pairs] : groups_) {
      if (preview.exact && !listed.contains(key)) {
        return fmt::format("it lacks {}, as for {} at {}", describe(key),
                           std::get<0>(*pairs.begin()), std::get<1>(*pairs.begin()));
      }
    }
    return std::nullopt;
  }

  // A decision that differs in these circumstances, although no group says that it could.
  std::optional<std::string> unforeseen(const Circumstances& given) const {
    for (const std::string& subject : subjects_) {
      for (const Place& place : places_) {
        const admin::impact::Actions had = allowed(0, subject, place, given);
        const admin::impact::Actions has = allowed(1, subject, place, given);
        if (had == has) continue;
        const admin::impact::Verdict told = verdict(subject, place);
        if ((had & ~has & ~told[number(Effect::kLose)] & ~told[number(Effect::kMayLose)]).any() ||
            (has & ~had & ~told[number(Effect::kGain)] & ~told[number(Effect::kMayGain)]).any()) {
          return fmt::format("{} at {}", subject, place.ref);
        }
      }
    }
    return std::nullopt;
  }

 private:
  using Effect = admin::Preview::Effect;
  using Stance = admin::impact::Stance;
  using Key = std::tuple<Effect, std::string, std::string, bool, std::vector<std::string>>;
  // A subject, an entity, and whether the resource would be in that.
  using Pairs = std::set<std::tuple<std::string_view, std::string_view, bool>>;
  struct Place {
    std::string ref;
    admin::impact::Facet facet;
    // By side: those of a request about it. Nothing where there is no such place.
    std::array<std::optional<Properties>, 2> properties{};
  };

  static bool is_principal(const engine::State& state, const std::string& ref) {
    return state.find(ref) != engine::kNoEntity && state.type_of(state.find(ref)).principal;
  }

  bool is_seen(const std::string& ref) const {
    if (viewer_.is_operator || ref == viewer_.ref || ref == model::kRootRef) return true;
    const engine::State& state = sides_[sides_[0].find(ref) == engine::kNoEntity ? 1 : 0];
    return viewer_may(state, "read", ref);
  }

  bool is_listed(const engine::State& state, const std::string& ref) const {
    return std::ranges::any_of(engine::stored_records(state).facts.grants, [&](const auto& grant) {
      return grant.to.value == ref && !grant.holding &&
             viewer_may(state, "list_members", grant.at.value);
    });
  }

  bool viewer_may(const engine::State& state, const char* action, const std::string& ref) const {
    const Properties context = viewer_.context();
    return is_principal(state, viewer_.ref) &&
           engine::check(state, {viewer_.ref, action, ref, {.context = &context, .time = now_}},
                         nullptr)
               .allowed();
  }

  void add_places(const std::string& ref) {
    const auto add = [&](std::size_t type, Stance stance) {
      Place place{ref, {type, stance}};
      place.properties = {properties_for(sides_[0], place), properties_for(sides_[1], place)};
      if (place.properties[0] || place.properties[1]) places_.push_back(std::move(place));
    };
    add(sides_.type_of(sides_.find(ref)), Stance::kStored);
    for (std::size_t type = 0; type < sides_.types().size(); ++type) {
      add(type, Stance::kUnder);
      add(type, Stance::kIn);
    }
  }

  std::optional<Properties> properties_for(const engine::State& state, const Place& place) const {
    const engine::EntityId id = state.find(place.ref);
    const model::TypeId type = state.schema->find(sides_.types()[place.facet.type].name);
    if (id == engine::kNoEntity || type == model::kNoType) return std::nullopt;
    if (place.facet.stance == Stance::kStored) return Properties();
    if (place.facet.stance == Stance::kUnder) {
      if (!(*state.schema)[type].parents[state.entities[id].type]) return std::nullopt;
      return Properties{{"parent", place.ref}};
    }
    if (!state.type_of(id).members[type] || state.entities[id].is(engine::Entity::kAutomatic)) {
      return std::nullopt;
    }
    return Properties{{"parent", state.ref(state.entities[id].parent).to_string()},
                      {"groups", Value::List{place.ref}}};
  }

  // The numbers of the shared type's actions that `check` allows.
  admin::impact::Actions allowed(std::size_t side, const std::string& subject, const Place& place,
                                 Circumstances given) const {
    admin::impact::Actions actions;
    if (!place.properties[side] || (!subject.empty() && !is_principal(sides_[side], subject))) {
      return actions;
    }
    const admin::impact::SharedType& type = sides_.types()[place.facet.type];
    const Ref resource =
        place.facet.stance == Stance::kStored ? Ref(place.ref) : Ref(type.name, "(new)");
    const Ref asker = subject.empty() ? Ref("(unknown):subject") : Ref(subject);
    Properties merged;
    if (given.resource_properties) {
      merged = *given.resource_properties;
      for (const auto& [name, value] : place.properties[side]->entries()) merged.set(name, value);
    }
    given.resource_properties = given.resource_properties ? &merged : &*place.properties[side];
    for (std::size_t i = 0; i < type.actions.size(); ++i) {
      // Where it is no action, it may be a bundle.
      if (!type.actions[i].id[side]) continue;
      actions[i] =
          engine::check(sides_[side], {asker, type.actions[i].name, resource, given}, nullptr)
              .allowed();
    }
    return actions;
  }

  // By Effect.
  admin::impact::Verdict verdict(const std::string& subject, const Place& place) const {
    admin::impact::Budget budget(UINT32_MAX);
    admin::impact::Verdict verdict =
        admin::impact::judge(sides_, sides_.find(subject), sides_.find(place.ref), place.facet,
                             ~admin::impact::Actions(), context_, budget);
    const Circumstances given{.context = &context_, .time = now_};
    const admin::impact::Actions had = allowed(0, subject, place, given);
    const admin::impact::Actions has = allowed(1, subject, place, given);
    verdict[number(Effect::kLose)] = had & ~has;
    verdict[number(Effect::kGain)] = has & ~had;
    return verdict;
  }

  static std::size_t number(Effect effect) { return static_cast<std::size_t>(effect); }

  void compare(const std::string& subject, const Place& place) {
    const admin::impact::SharedType& type = sides_.types()[place.facet.type];
    const admin::impact::Verdict all = verdict(subject, place);
    for (const Effect effect : {Effect::kLose, Effect::kGain, Effect::kMayLose, Effect::kMayGain}) {
      if (all[number(effect)].none()) continue;
      std::vector<std::string> actions;
      for (std::size_t i = 0; i < type.actions.size(); ++i) {
        if (all[number(effect)][i]) actions.emplace_back(type.actions[i].name);
      }
      std::ranges::sort(actions);
      groups_[{effect, std::string(Ref(subject).type), std::string(type.name),
               place.facet.stance == Stance::kStored, actions}]
          .emplace(subject, place.ref, place.facet.stance == Stance::kIn);
    }
  }

  static std::optional<std::string> fault_in(const admin::Preview::Group& group, const Pairs& pairs,
                                             bool exact) {
    std::set<std::string_view> subjects;
    std::set<std::pair<std::string_view, bool>> resources;
    for (const auto& [subject, resource, in_group] : pairs) {
      subjects.insert(subject);
      resources.emplace(resource, in_group);
    }
    const auto fits = [&](std::uint64_t told, std::size_t real) {
      return exact ? told == real : told > 0 && told <= real;
    };
    if (!fits(group.subjects, subjects.size()) || !fits(group.resources, resources.size()) ||
        !fits(group.pairs, pairs.size())) {
      return fmt::format(" has {} subjects, {} resources and {} pairs, not {}, {} and {}",
                         subjects.size(), resources.size(), pairs.size(), group.subjects,
                         group.resources, group.pairs);
    }
    Pairs shown;
    for (const auto& [subject, resource, in_group] : group.examples) {
      if (!pairs.contains({subject, resource, in_group}) ||
          !shown.emplace(subject, resource, in_group).second) {
        return fmt::format(" has the wrong example {} at {}", subject, resource);
      }
    }
    return shown.empty() ? std::optional<std::string>(" has no example") : std::nullopt;
  }

  static std::string describe(const Key& key) {
    const auto& [effect, subject_type, resource_type, stored, actions] = key;
    return fmt::format("effect {} for `{}` of {} on {}`{}`", static_cast<int>(effect), subject_type,
                       fmt::join(actions, ","), stored ? "" : "unstored ", resource_type);
  }

  admin::impact::Sides sides_;
  const admin::Caller& viewer_;
  Time now_;
  Properties context_;
  // The empty one is unknown.
  std::vector<std::string> subjects_;
  std::vector<Place> places_;
  std::map<Key, Pairs> groups_;
};

// The first way in which the preview of a change is wrong, or nothing.
inline std::optional<std::string> preview_fault(const engine::State& before,
                                                const engine::State& after,
                                                std::span<const model::Edit> edits,
                                                const admin::Caller& viewer, Time now) {
  const admin::Preview preview = admin::preview(before, after, edits, viewer, now);
  if (!preview.exact && preview.groups.size() < admin::Preview::kGroups) return "it is not exact";
  return BruteForce(before, after, viewer, now).disagreement(preview);
}

}  // namespace ambit::testing
