#include "admin/reads/profile.h"

#include <algorithm>
#include <map>
#include <set>

#include "admin/people.h"
#include "admin/rights/places.h"
#include "admin/rights/spots.h"
#include "admin/rights/support.h"
#include "engine/change/stored.h"
#include "engine/decide/grant_step.h"
#include "engine/query/candidates.h"
#include "model/record_text.h"

namespace ambit::admin {
namespace {

using engine::Grant;
using engine::State;

// Those that name them or their groups, and not everyone.
std::vector<Grant> memberships_of(const Onlooker& caller) {
  std::vector<Grant> grants = caller.own_grants();
  std::erase_if(grants, [&](const Grant& grant) {
    return grant.who.kind() > engine::Who::Kind::kHolding || !caller.standing().is_live(grant);
  });
  return grants;
}

const Value* attribute_of(const State& state, EntityId id, std::string_view name) {
  const std::uint32_t number = state.type_of(id).attribute_names.find(name);
  const std::vector<Value>& attrs = state.entities.profile(id).attrs;
  return number < attrs.size() && !attrs[number].is_null() ? &attrs[number] : nullptr;
}

// By type, the actions that some grant could give on something in one scope.
class Reach {
 public:
  Reach(const Onlooker& caller, EntityId scope)
      : standing_(caller.standing()),
        state_(caller.state()),
        scope_(engine::Resource::of(state_, scope, nullptr)),
        under_support_(support_at(standing_, scope).has_value()) {}

  // A grant at or above the scope.
  void add(const Grant& grant, const engine::Route& route) {
    const Spot base{scope_.type->id, route.relation, route.sealed};
    for (const Spot& spot : spots_from(*state_.schema, base.type)) {
      if (spot.relation != engine::Relation::kSelf) add(grant, spot.from(base));
    }
  }
  // A live grant at something in it.
  void add_within(const Grant& grant) {
    // Thousands of them may be alike.
    if (!alike_.emplace(&state_.grants.access(grant), state_.entities[grant.place].type).second)
      return;
    for (const Spot& spot : spots_from(*state_.schema, state_.entities[grant.place].type))
      add(grant, spot);
  }

  Properties by_type() const {
    Properties types;
    for (const auto& [type, actions] : found_)
      types.set(std::string(type), Value::List(actions.begin(), actions.end()));
    return types;
  }

 private:
  bool could_hold(const model::Condition* when) const {
    return !when || when->reads(model::Name::Root::kResource) ||
           when->reads(model::Name::Root::kAction) ||
           standing_.question("read", scope_).meets(*when);
  }

  void add(const Grant& grant, const Spot& spot) {
    const engine::Access& access = state_.grants.access(grant);
    if (!standing_.is_live(grant) || !could_hold(access.when.get())) return;
    const model::Type& type = (*state_.schema)[spot.type];
    const auto reaches = [&](const engine::Access::Conditional& permission) {
      return permission.coverage.reaches(spot.relation, spot.sealed) &&
             could_hold(permission.when.get());
    };
    for (model::ActionId action = 0; action < type.action_count; ++action) {
      const model::Operation operation = type.operation(action);
      if (under_support_ && is_withheld_from_support(type.action_name(action))) continue;
      if (access.coverage[operation].reaches(spot.relation, spot.sealed) ||
          std::ranges::any_of(access.conditionals_for(operation), reaches))
        found_[type.name].insert(type.action_name(action));
    }
  }

  const Standing& standing_;
  const State& state_;
  engine::Resource scope_;
  bool under_support_;
  std::set<std::pair<const engine::Access*, model::TypeId>> alike_;
  std::map<std::string_view, std::set<std::string_view>> found_;
};

// The caller's memberships, by the nearest scope of their targets.
using Homes = std::map<EntityId, std::vector<Grant>>;

Homes homes_of(const Onlooker& caller) {
  Homes homes;
  for (const Grant& grant : memberships_of(caller))
    homes[nearest_scope(caller.state(), grant.place)].push_back(grant);
  return homes;
}

std::string scope_json(const Onlooker& caller, EntityId scope, const Homes& homes) {
  const State& state = caller.state();
  Reach reach(caller, scope);
  // What everyone has, such as their own account, would put every type into every menu.
  engine::any_grant(state, caller.standing().subject(), engine::Resource::of(state, scope, nullptr),
                    [&](const Grant& grant, const engine::Route& route) {
                      if (grant.who.kind() <= engine::Who::Kind::kHolding || grant.place == scope)
                        reach.add(grant, route);
                      return false;
                    });
  for (const auto& [home, grants] : homes) {
    // For the platform, `anywhere` has those further down.
    if (scope == engine::kRoot ? home != scope : !state.entities.is_at_or_beneath(home, scope))
      continue;
    for (const Grant& grant : grants) {
      if (grant.place != scope) reach.add_within(grant);
    }
  }
  model::JsonObject object;
  object.add("id", state.ref(scope).to_string());
  if (const std::string& name = state.entities.profile(scope).name; !name.empty())
    object.add("name", name);
  if (caller.may("read", scope) && scope != engine::kRoot)
    object.add("parent", state.ref(state.entities[scope].parent).to_string());
  if (state.entities[scope].is(engine::Entity::kSuspended)) object.add("suspended", true);
  object.add("actions", caller.actions_on(scope)).add("within", reach.by_type());
  const std::optional<SupportAccess> support = support_at(caller.standing(), scope);
  if (support && support->until != Time::max())
    object.add("support_until", format_time(support->until));
  return object.text();
}

// The first of the type's scopes after the page's start, on which they have the action.
Listing scopes_after(const Onlooker& caller, const model::Type& type, std::string_view action,
                     std::string_view matching, const Page& page) {
  const Ref after(page.after);
  if (after.type != type.name && type.name + ":" < page.after) return {};
  return caller.snapshot().list(
      {.subject = caller.ref(),
       .action = action,
       .type = type.name,
       .given = caller.given(),
       .matching = matching,
       .page = {after.type == type.name ? after.id : "", page.limit + 1}});
}

void add_memberships(const Onlooker& caller, std::size_t most, model::JsonObject& object) {
  const State& state = caller.state();
  std::vector<Grant> all = memberships_of(caller);
  Reach anywhere(caller, engine::kRoot);
  for (const Grant& grant : all) anywhere.add_within(grant);
  // Support access, which a page must show, is at a scope and has an end.
  std::ranges::sort(all, {}, [&](const Grant& grant) {
    return std::tuple(!state.type_of(grant.place).scope, grant.deadline == Grant::kPermanent,
                      grant.place, grant.who, grant.access);
  });
  all.erase(std::ranges::unique(all).begin(), all.end());
  std::map<std::string, std::string> kept;
  for (const Grant& grant : std::span(all).first(std::min(most, all.size()))) {
    const model::GrantRecord record = engine::stored_record(state, grant);
    kept.emplace(model::key_of(record), model::to_json(record));
  }
  object.add("anywhere", anywhere.by_type());
  object.add_json("memberships",
                  model::json_array(kept, [](const auto& grant) { return grant.second; }));
  if (all.size() > most) object.add("memberships_unlisted", all.size() - most);
}

}  // namespace

void add_profile(const Onlooker& caller, std::size_t most_memberships, model::JsonObject& object) {
  const State& state = caller.state();
  const EntityId id = state.find(caller.ref());
  if (const std::string& name = state.entities.profile(id).name; !name.empty())
    object.add("name", name);
  if (const std::string* email = email_of(state, id)) object.add("email", *email);
  const Value* home = attribute_of(state, id, "home_dashboard");
  if (home && home->if_string() && caller.may("read", state.find(*home->if_string())))
    object.add("home_dashboard", *home);
  if (const Value* full = attribute_of(state, id, "full_screen")) object.add("full_screen", *full);

  std::set<std::string> groups;
  for (const EntityId group : state.entities.groups(id))
    groups.insert(state.ref(group).to_string());
  object.add("groups", Value::List(groups.begin(), groups.end()));
  add_memberships(caller, most_memberships, object);
}

Shown show_own_scopes(const Onlooker& caller, const ScopeQuery& query, const Page& page) {
  const State& state = caller.state();
  const Homes homes = homes_of(caller);
  std::vector<Shown::Record> all;
  const model::TextSearch search(query.matching);
  for (const auto& home : homes) {
    if (home.first != engine::kRoot && query.action.empty() &&
        engine::has_text(state, home.first, search))
      all.push_back({state.ref(home.first).to_string(), {}});
  }
  for (const model::Type& type : state.schema->types()) {
    if (!type.scope || type.id == model::kPlatform) continue;
    for (model::ActionId action = 0; action < type.action_count; ++action) {
      const std::string_view name = type.action_name(action);
      if (action == model::kCreate || (!query.action.empty() && name != query.action)) continue;
      for (const std::string& id : scopes_after(caller, type, name, query.matching, page).ids)
        all.push_back({Ref(type.name, id).to_string(), {}});
    }
  }
  Shown shown = Shown::page_of(std::move(all), page);
  for (Shown::Record& record : shown.records)
    record.json = scope_json(caller, state.find(record.key), homes);
  return shown;
}

std::string show_own_scope(const Onlooker& caller, Ref scope) {
  const EntityId id = caller.state().find(scope);
  const Homes homes = homes_of(caller);
  if (id == engine::kNoEntity || !caller.state().type_of(id).scope ||
      (id != engine::kRoot && !homes.contains(id) && caller.hold_on(id).empty()))
    forbid();
  return scope_json(caller, id, homes);
}

}  // namespace ambit::admin
