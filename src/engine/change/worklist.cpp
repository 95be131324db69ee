#include "engine/change/worklist.h"

#include <algorithm>
#include <tuple>

#include "engine/change/stored.h"
#include "model/relocate.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

// What decides where a grant of the role is valid.
std::string validity_of(const model::RoleRecord& record) {
  model::RoleRecord part;
  part.at = record.at;
  part.options = record.options;
  part.owner = record.owner;
  return model::to_json(part);
}

class Widener {
 public:
  Widener(const State& state, Worklist& work, model::Diagnostics& diagnostics)
      : state_(state), work_(work), diagnostics_(diagnostics) {}

  // Those that the patch itself names must come first: they are not put back as they were.
  void take_named(const model::Facts& facts) {
    for (const model::EntityRecord& record : facts.entities)
      entities_.insert(state_.find(record.id.value));
    for (const model::GrantRecord& record : facts.grants) {
      if (const auto grant = find_grant(state_, record)) take(*grant);
    }
    for (const model::RuleRecord& record : facts.rules) {
      if (const auto rule = find_rule(state_, record)) take(*rule);
    }
  }

  void removed(const model::EntityRecord& record) {
    const EntityId id = state_.find(record.id.value);
    if (id == kNoEntity) return;
    // It always exists, so only its fields go.
    if (id == kRoot) {
      work_.facts.entities.emplace_back().id = record.id;
      return;
    }
    work_.removed.insert(id);
    recheck(children_of(state_, id));
    recheck_neighbours(id);
    recheck(grants_at(state_, id));
    recheck(rules_at(state_, id));
    recheck(rules_on(state_, id));
    for (const Who who : forms_naming(state_, id)) recheck_naming(who);
  }

  void put(const model::EntityRecord& record) {
    const EntityId id = state_.find(record.id.value);
    if (id == kNoEntity || id == kRoot) return;
    const Entity& entity = state_.entities[id];
    const bool moves = entity.parent != (record.parent ? state_.find(record.parent->value) : kRoot);
    const bool retyped = record.automatic != entity.is(Entity::kAutomatic);
    if (moves || retyped) recheck_neighbours(id);
    if (const auto who = own_form(state_, id); who && retyped) recheck_naming(*who);
    if (!moves && record.active != entity.is(Entity::kInactive)) return;
    for (const EntityId beneath : subtree_of(state_, id)) {
      work_.shifted.insert(beneath);
      if (moves) recheck_place(beneath);
    }
  }

  void roles(const model::Patch& patch) {
    std::vector<model::RoleId> changed;
    changed.reserve(patch.remove.roles.size());
    for (const model::RoleRecord& record : patch.remove.roles)
      changed.push_back(state_.roles->find(record.key.value));
    for (const model::RoleRecord& record : patch.put.roles) {
      const model::RoleRecord* old = stored_role(state_, record.key.value);
      if (old && validity_of(*old) != validity_of(record))
        changed.push_back(state_.roles->find(record.key.value));
    }
    if (changed.empty()) return;
    // A grant's `with` and `without` name its role's options.
    const std::set<model::RoleId> named(changed.begin(), changed.end());
    for (model::RoleId id = 0; id < state_.roles->size(); ++id) {
      if (std::ranges::any_of((*state_.roles)[id].options,
                              [&](model::RoleId option) { return named.contains(option); })) {
        changed.push_back(id);
      }
    }
    std::ranges::sort(changed);
    recheck(grants_of(state_, changed));
    for (const Holding& holding : state_.holdings.all()) {
      if (named.contains(holding.role)) recheck_naming(holding.who());
    }
  }

 private:
  bool is_custom(model::RoleId role) const { return !(*state_.roles)[role].owner.empty(); }

  bool take(const Grant& grant) {
    const bool fresh = grants_.emplace(grant.place, grant.who, grant.access).second;
    if (fresh) work_.old_grants.push_back(grant);
    return fresh;
  }
  bool take(const PlacedRule& placed) {
    const bool fresh = rules_.emplace(placed.rule.place, placed.rule.who, placed.rule.terms).second;
    if (fresh) work_.old_rules.push_back(placed);
    return fresh;
  }

  void recheck(const std::vector<EntityId>& ids) {
    for (const EntityId id : ids) {
      if (entities_.insert(id).second)
        work_.facts.entities.push_back(model::adopted(stored_record(state_, id), diagnostics_));
    }
  }
  void recheck(const std::vector<Grant>& grants) {
    for (const Grant& grant : grants) {
      if (take(grant))
        work_.facts.grants.push_back(model::adopted(stored_record(state_, grant), diagnostics_));
    }
  }
  void recheck(const std::vector<PlacedRule>& rules) {
    for (const PlacedRule& rule : rules) {
      if (take(rule))
        work_.facts.rules.push_back(model::adopted(stored_record(state_, rule), diagnostics_));
    }
  }

  void recheck_naming(Who who) {
    recheck(grants_to(state_, who));
    recheck(rules_for(state_, who));
  }
  void recheck_neighbours(EntityId id) {
    if (!state_.entities[id].is(Entity::kAutomatic)) recheck(members_of(state_, id));
    recheck(referrers_of(state_, id));
  }
  // What is valid only while certain scopes are above the entity.
  void recheck_place(EntityId id) {
    std::vector<Grant> grants = grants_at(state_, id);
    std::erase_if(grants,
                  [&](const Grant& grant) { return !is_custom(state_.grants.access(grant).role); });
    recheck(grants);
    recheck(rules_on(state_, id));
    for (const Holding& holding : state_.holdings.at(id)) {
      if (is_custom(holding.role)) recheck_naming(holding.who());
    }
  }

  const State& state_;
  Worklist& work_;
  model::Diagnostics& diagnostics_;
  std::set<EntityId> entities_;
  std::set<std::tuple<EntityId, Who, std::uint32_t>> grants_;
  std::set<std::tuple<std::uint32_t, Who, std::uint32_t>> rules_;
};

}  // namespace

Worklist::Worklist(const State& before, const model::Patch& patch, model::Diagnostics& diagnostics)
    : facts(patch.put.facts) {
  Widener widener(before, *this, diagnostics);
  widener.take_named(patch.put.facts);
  widener.take_named(patch.remove.facts);
  for (const model::EntityRecord& record : patch.remove.facts.entities) widener.removed(record);
  for (const model::EntityRecord& record : patch.put.facts.entities) widener.put(record);
  widener.roles(patch);
}

}  // namespace ambit::engine
