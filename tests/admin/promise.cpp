#include "admin/promise.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <vector>

#include "admin/random_change.h"
#include "engine/change/stored.h"
#include "model/record_text.h"

namespace ambit::testing {
namespace {

using engine::EntityId;
using engine::kNoEntity;
using engine::State;
using model::RecordKind;
using Refs = std::vector<std::string>;

// From the entity up to the root. Empty if it is not stored.
Refs way_up(const State& state, const std::string& ref) {
  Refs way;
  for (EntityId id = state.find(ref); id != kNoEntity; id = state.entities[id].parent)
    way.push_back(state.ref(id).to_string());
  return way;
}

bool has(const Refs& refs, const std::string& ref) {
  return std::ranges::find(refs, ref) != refs.end();
}

bool passes_grants(const Decision& decision) {
  return decision.allowed() || decision.reason() == Reason::kRuleDenied ||
         decision.reason() == Reason::kNoRule;
}

// Looks for a ground for one new allow.
class Inquiry {
 public:
  Inquiry(const Snapshot& before, const Snapshot& after, std::span<const model::Edit> edits,
          const admin::Caller& caller, const Request& gain)
      : before_(before),
        after_(after),
        edits_(edits),
        caller_(caller),
        gain_(gain),
        subject_(gain.subject.to_string()),
        resource_(gain.resource.to_string()) {}

  bool is_justified() const {
    if (passes_grants(before_.check(gain_))) return may_loosen_rules();
    const Explanation why = after_.explain(gain_);
    return std::ranges::any_of(why.actions.front().grants,
                               [&](const GrantFinding& finding) { return justifies(finding); });
  }

 private:
  Request by_caller(std::string_view action, Ref resource, Time time) const {
    return {caller_.ref, action, resource, {.context = &context_, .time = time}};
  }
  // Rights on what the change creates are those that it has once it exists.
  bool caller_may(std::string_view action, const std::string& ref) const {
    return (is_new(ref) ? after_ : before_).check(by_caller(action, ref, kNow)).allowed();
  }

  bool is_new(const std::string& ref) const { return before_.state().find(ref) == kNoEntity; }
  const model::Edit* edit_of(RecordKind kind, const std::string& key) const {
    const auto found = std::ranges::find_if(
        edits_, [&](const model::Edit& edit) { return edit.kind == kind && edit.key == key; });
    return found == edits_.end() ? nullptr : &*found;
  }
  const model::Edit* edit_of(const GrantRecord& grant) const {
    return edit_of(RecordKind::kGrant,
                   fmt::format("{}\t{}\t{}\t{}", grant.at, grant.to, grant.holding, grant.role));
  }
  bool is_moved(const std::string& ref) const {
    return !is_new(ref) && ref != model::kRootRef &&
           way_up(before_.state(), ref)[1] != way_up(after_.state(), ref)[1];
  }
  bool was_suspended(const std::string& ref) const {
    return !is_new(ref) &&
           before_.state().entities[before_.state().find(ref)].is(engine::Entity::kSuspended);
  }
  bool has_joined(const std::string& member, const std::string& group) const {
    const State& old = before_.state();
    return is_new(group) ||
           !std::ranges::any_of(engine::members_of(old, old.find(group)),
                                [&](EntityId id) { return old.ref(id) == Ref(member); });
  }

  bool may_loosen_rules() const {
    const auto manages = [&](const std::string& scope) {
      return caller_may("manage_rules", scope);
    };
    const auto moved = [&](const std::string& ref) { return is_moved(ref); };
    const Refs way = way_up(after_.state(), resource_);
    return is_new(subject_) || std::ranges::any_of(way_up(before_.state(), resource_), manages) ||
           std::ranges::any_of(way_up(after_.state(), subject_), moved) || may_move_in(way) ||
           is_of_foreign_group();
  }
  // A rule on any group of a type also matches those of other branches, whose admins it cannot
  // bind.
  bool is_of_foreign_group() const {
    const Refs way = way_up(before_.state(), resource_);
    const Refs home = way_up(before_.state(), subject_);
    const auto shared = [&](const std::string& ref) {
      return before_.state().type_of(before_.state().find(ref)).sealed &&
             has(way, ref) != has(home, ref);
    };
    return std::ranges::any_of(way, shared) || std::ranges::any_of(home, shared);
  }

  // Moving something hands it to those at the destination; to the caller only with `grant`.
  bool may_move_in(const Refs& way) const {
    return std::ranges::any_of(way, [&](const std::string& ref) {
      return is_moved(ref) && caller_may("move", ref) &&
             (subject_ != caller_.ref || caller_may("grant", ref));
    });
  }

  bool justifies(const GrantFinding& finding) const {
    const model::Edit* edit = edit_of(finding.grant);
    if (edit && edit->implied) return true;
    if (is_listed(finding.grant) || caller_holds(finding) || is_appointment(finding.grant))
      return true;
    const bool redefined = edit_of(RecordKind::kRole, finding.permission_role) ||
                           edit_of(RecordKind::kRole, finding.grant.role);
    return !edit && (reaches_anew(finding) || matches_anew(finding) ||
                     (!redefined && has_new_attributes(finding)));
  }

  bool caller_holds(const GrantFinding& finding) const {
    const Request own = by_caller(gain_.action, gain_.resource, *gain_.given.time);
    if (passes_grants(before_.check(own))) return true;
    // The same condition is true of other things for another subject.
    const bool conditional = !finding.permission_condition.empty();
    const ActionFinding later = after_.explain(own).actions.front();
    const auto was_given = [&](const GrantFinding& held) {
      return !edit_of(held.grant) || edit_of(held.grant)->implied;
    };
    const auto alike = [&](const GrantFinding& held) {
      return was_given(held) && held.permission_condition == finding.permission_condition;
    };
    const bool shifted =
        std::ranges::any_of(way_up(after_.state(), resource_),
                            [&](const std::string& ref) { return is_new(ref) || is_moved(ref); });
    return (shifted && subject_ != caller_.ref && std::ranges::any_of(later.grants, was_given)) ||
           (conditional && std::ranges::any_of(later.near_misses, alike));
  }

  // A role of the caller's that gives `grant` at the target lists it, and lasts as long.
  bool is_listed(const GrantRecord& grant) const {
    const Snapshot& world = is_new(grant.at) ? after_ : before_;
    const model::Roles& roles = *world.state().roles;
    const ActionFinding why =
        world.explain(by_caller("grant", grant.at, *gain_.given.time)).actions.front();
    return std::ranges::any_of(why.grants, [&](const GrantFinding& own) {
      std::vector<model::RoleId> first = {roles.find(own.grant.role)};
      for (const std::string& option : own.grant.with) first.push_back(roles.find(option));
      return std::ranges::any_of(roles.effective(first, {}), [&](model::RoleId part) {
        return roles[part].assigns == model::Assigns::kAll ||
               std::ranges::count(roles[part].assignable, roles.find(grant.role)) > 0;
      });
    });
  }

  bool is_appointment(const GrantRecord& grant) const {
    const model::Type& type = after_.state().type_of(after_.state().find(grant.at));
    return is_new(grant.at) && type.sealed && type.admin_role == grant.role && is_new(subject_);
  }

  // The grant was there, and the resource has come within its reach.
  bool reaches_anew(const GrantFinding& finding) const {
    const Refs way = way_up(after_.state(), resource_);
    if (is_new(resource_) || may_move_in(way) || was_suspended(finding.grant.at)) return true;
    if (has(way, finding.grant.at)) return false;
    const std::string& member = finding.way.at(finding.way.size() - 2);
    return has_joined(member, finding.grant.at) && caller_may("grant", member);
  }

  // The grant was there, and the subject has come to match it by a way that was entrusted.
  bool matches_anew(const GrantFinding& finding) const {
    const GrantRecord& grant = finding.grant;
    const State& state = after_.state();
    const Refs above_target = way_up(state, grant.at);
    if (was_suspended(subject_)) return true;
    if (!grant.holding.empty()) {
      return !has(above_target, grant.to) || was_suspended(grant.to) || is_new(subject_) ||
             is_moved(subject_);
    }
    if (finding.groups.empty()) return is_new(subject_);
    return std::ranges::any_of(finding.groups, [&](const std::string& group) {
      if (!has_joined(subject_, group) && !was_suspended(group)) return false;
      const bool automatic = state.entities[state.find(group)].is(engine::Entity::kAutomatic);
      return (automatic && (is_new(subject_) || is_moved(subject_))) ||
             !has(above_target, way_up(state, group)[1]);
    });
  }

  bool has_new_attributes(const GrantFinding& finding) const {
    const auto updated = [&](const std::string& ref) {
      return edit_of(RecordKind::kEntity, ref) &&
             (caller_may("update", ref) || caller_may("administer", std::string(model::kRootRef)));
    };
    return !(finding.permission_condition + finding.role_condition).empty() &&
           (updated(resource_) || updated(subject_));
  }

  const Snapshot& before_;
  const Snapshot& after_;
  std::span<const model::Edit> edits_;
  const admin::Caller& caller_;
  const Request& gain_;
  Properties context_ = caller_.context();
  std::string subject_;
  std::string resource_;
};

}  // namespace

std::optional<std::string> find_escalation(const Snapshot& before, const Snapshot& after,
                                           std::span<const model::Edit> edits,
                                           const admin::Caller& caller) {
  const State& state = after.state();
  const Properties context{{"mfa", true}};
  const std::vector<EntityId> entities = engine::subtree_of(state, engine::kRoot);
  std::vector<Request> questions;
  for (const EntityId resource : entities) {
    const model::Type& type = state.type_of(resource);
    for (model::ActionId action = 0; action < type.action_count; ++action) {
      for (const int hours : {0, 2}) {
        questions.push_back({{},
                             type.action_name(action),
                             state.ref(resource),
                             {.context = &context, .time = kNow + std::chrono::hours(hours)}});
      }
    }
  }
  for (const EntityId subject : entities) {
    if (!state.type_of(subject).principal) continue;
    for (Request gain : questions) {
      gain.subject = state.ref(subject);
      if (!after.check(gain).allowed() || before.check(gain).allowed() ||
          Inquiry(before, after, edits, caller, gain).is_justified())
        continue;
      return fmt::format("at {}: {}", format_time(*gain.given.time),
                         fmt::join(after.explain(gain).sentences, " "));
    }
  }
  return std::nullopt;
}

}  // namespace ambit::testing
