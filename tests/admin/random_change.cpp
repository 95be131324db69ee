#include "admin/random_change.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "engine/change/stored.h"
#include "model/record_text.h"

namespace ambit::testing {
namespace {

using engine::EntityId;
using model::EntityRecord;
using model::FieldSet;
using model::Text;

// Each step adds a record, or throws std::out_of_range if the state has nothing to make it from.
class Generator {
 public:
  Generator(const engine::State& state, std::string caller, naive::Random& random,
            model::Change& change)
      : state_(state),
        caller_(std::move(caller)),
        random_(random),
        change_(change),
        entities_(engine::subtree_of(state, engine::kRoot)) {}

  void step() {
    constexpr std::array kSteps = {
        &Generator::create,   &Generator::create,       &Generator::move,
        &Generator::suspend,  &Generator::rewrite,      &Generator::join,
        &Generator::join,     &Generator::leave,        &Generator::erase,
        &Generator::grant,    &Generator::grant,        &Generator::grant,
        &Generator::grant,    &Generator::regrant,      &Generator::rule,
        &Generator::unrule,   &Generator::switch_rules, &Generator::define_role,
        &Generator::drop_role};
    (this->*kSteps.at(random_.below(kSteps.size())))();
  }

 private:
  const model::Type& type(EntityId id) const { return state_.type_of(id); }
  Text ref(EntityId id) const { return {state_.ref(id).to_string()}; }

  template <typename Predicate>
  EntityId any(Predicate keep) {
    std::vector<EntityId> kept;
    std::ranges::copy_if(entities_, std::back_inserter(kept), keep);
    return random_.pick(kept);
  }
  EntityId any() { return random_.pick(entities_); }
  EntityId any_scope() {
    return any([&](EntityId id) { return type(id).scope; });
  }
  const model::Role& any_role() {
    return (*state_.roles)[static_cast<model::RoleId>(random_.below(state_.roles->size()))];
  }

  EntityRecord& put(EntityId id, std::string_view field) {
    auto& [record, given] = change_.put.entities.emplace_back();
    record.id = ref(id);
    given.add(field);
    return record;
  }

  EntityId parent_for(const model::Type& own) {
    return any([&](EntityId id) { return own.parents[type(id).id]; });
  }
  EntityId group_for(const model::Type& own, EntityId parent) {
    return any([&](EntityId id) {
      return type(id).members[own.id] && state_.entities[id].parent == parent;
    });
  }

  void fill(EntityRecord& record, const model::Type& own) {
    for (const model::Attribute& attribute : own.attributes) {
      if (!attribute.required && random_.percent(60)) continue;
      const std::array<Value, 5> values = {
          random_.one_of({"a", "A", "b", "published"}), random_.below(3), random_.percent(50),
          Value::List{"a"}, ref(any([&](EntityId id) {
                              return attribute.to == model::kNoType || attribute.to == type(id).id;
                            })).value};
      model::AttrValue& given = record.attrs.emplace_back();
      given.name.value = attribute.name;
      if (random_.percent(85)) given.value = values.at(static_cast<std::size_t>(attribute.kind));
    }
  }

  void create() {
    const model::Type& own = random_.pick(state_.schema->types());
    const EntityId parent = parent_for(own);
    EntityRecord record;
    // So few that ids are used again, and some too long to stand in an Entity.
    record.id.value = own.name + ":n" + std::to_string(random_.below(6));
    if (random_.percent(10)) record.id.value.append(40, 'x');
    record.parent = ref(parent);
    record.automatic = own.group && random_.percent(30);
    fill(record, own);
    if (!own.joins.empty() && random_.percent(50)) record.groups = {ref(group_for(own, parent))};
    change_.put.entities.push_back(
        {record, FieldSet().add("parent").add("attrs").add("groups").add("auto")});
  }
  void move() {
    const EntityId id = any();
    const EntityId parent = parent_for(type(id));
    put(id, "parent").parent = ref(parent);
  }
  void suspend() {
    const bool resumes = random_.percent(70);
    put(any([&](EntityId id) {
          return state_.entities[id].is(engine::Entity::kInactive) == resumes;
        }),
        "active")
        .active = resumes;
  }
  void rewrite() {
    const EntityId id = any();
    EntityRecord& record = put(id, "name");
    record.name = random_.one_of({"", "Name"});
    fill(record, type(id));
  }
  void join() {
    const EntityId id = caller_.empty() || random_.percent(70) ? any() : state_.find(caller_);
    const EntityId group = group_for(type(id), state_.entities[id].parent);
    change_.put.memberships.push_back({ref(group), ref(id)});
  }
  void leave() {
    const EntityId id = any([&](EntityId other) { return state_.entities[other].has_groups(); });
    change_.remove.memberships.push_back({ref(state_.entities.groups(id).front()), ref(id)});
  }
  void erase() {
    change_.remove.entities.push_back(
        ref(any([&](EntityId id) { return engine::subtree_of(state_, id).size() < 10; })));
    change_.cascade = random_.percent(70);
  }

  void name_someone(Text& who, std::optional<Text>& holding) {
    const std::size_t draw = random_.below(100);
    who = ref(any([&](EntityId id) { return type(id).principal || type(id).group; }));
    if (draw < 25 && !caller_.empty()) who.value = caller_;
    if (draw >= 90) who.value = draw >= 97 ? "anyone" : std::string(Ref(who.value).type) + ":*";
    if (draw < 80 || draw >= 90) return;
    who = ref(any_scope());
    holding = Text{any_role().key};
  }

  void grant() {
    if (state_.roles->size() == 0) return;
    const model::Role& role = any_role();
    model::GrantRecord record;
    record.role.value = role.key;
    const bool at_scope = random_.percent(60);
    record.at = ref(
        any([&](EntityId id) { return role.at[type(id).id] && (!at_scope || type(id).scope); }));
    name_someone(record.to, record.holding);
    for (const model::RoleId option : role.options) {
      if (random_.percent(40))
        (random_.percent(60) ? record.with : record.without)
            .push_back({(*state_.roles)[option].key});
    }
    if (random_.percent(30)) record.until = kNow + std::chrono::hours(random_.one_of({1, 3}));
    change_.put.grants.push_back({record, FieldSet::all()});
  }
  void regrant() {
    const EntityId target = any([&](EntityId id) { return !state_.entities[id].grantees.empty(); });
    model::GrantRecord record =
        engine::stored_record(state_, random_.pick(engine::grants_at(state_, target)));
    if (random_.percent(60)) return change_.remove.grants.push_back(record);
    record.until.reset();
    change_.put.grants.push_back({record, FieldSet().add("until")});
  }

  void rule() {
    if (state_.roles->size() == 0) return;
    const EntityId scope = any_scope();
    const EntityId resource = any(
        [&](EntityId id) { return id != scope && state_.entities.is_at_or_beneath(id, scope); });
    model::RuleRecord record;
    record.at = ref(scope);
    record.resource.value = random_.percent(50) ? ref(resource).value : type(resource).name + ":*";
    record.effect = random_.one_of({model::Effect::kAllow, model::Effect::kDeny});
    record.actions.all = random_.percent(50);
    if (!record.actions.all) record.actions.listed = {{random_.pick(type(resource).verbs.names())}};
    name_someone(record.who, record.holding);
    if (random_.percent(15))
      record.outside = Text{type(any([&](EntityId id) { return type(id).group; })).name};
    change_.put.rules.push_back({record, FieldSet::all()});
  }
  void unrule() {
    const EntityId scope = any([&](EntityId id) { return !engine::rules_at(state_, id).empty(); });
    change_.remove.rules.push_back(
        engine::stored_record(state_, random_.pick(engine::rules_at(state_, scope))));
  }
  void switch_rules() {
    EntityRecord& record = put(any_scope(), "ruled");
    if (random_.percent(40))
      record.ruled = {{type(any([&](EntityId id) { return !type(id).scope; })).name}};
  }

  void define_role() {
    model::RoleRecord record;
    // They sort among the others, so that those are renumbered.
    record.key.value = random_.one_of({"a_custom", "m_custom", "s_custom", "z_custom"});
    const model::RoleRecord* stored = engine::stored_role(state_, record.key.value);
    record.owner = stored && random_.percent(85) ? *stored->owner : ref(any_scope());
    const model::Type& on = type(any());
    model::PermissionRecord& permission = record.permissions.emplace_back();
    permission.types.listed = {{on.name}};
    permission.actions.listed = {{random_.pick(on.verbs.names())}};
    permission.actions.all = random_.percent(15);
    permission.reach =
        random_.one_of({model::Reach::kTree, model::Reach::kBelow, model::Reach::kMembers});
    permission.through_seal = random_.percent(15);
    if (state_.roles->size() > 0 && random_.percent(40))
      (random_.percent(50) ? record.includes : record.options) = {{any_role().key}};
    if (random_.percent(20)) record.assigns = model::Assigns::kHeld;
    change_.put.roles.push_back({record, FieldSet::all()});
  }
  void drop_role() {
    if (state_.roles->size() > 0 && random_.percent(40))
      change_.remove.roles.push_back({any_role().key});
  }

  const engine::State& state_;
  std::string caller_;
  naive::Random& random_;
  model::Change& change_;
  std::vector<EntityId> entities_;
};

}  // namespace

model::Change random_change(const engine::State& state, const std::string& caller,
                            naive::Random& random) {
  model::Change change;
  change.diagnostics.add_file("random");
  Generator generator(state, caller, random, change);
  std::size_t left = random.percent(70) ? 1 : random.between(2, 3);
  for (int tries = 0; left > 0 && tries < 10; ++tries) {
    try {
      generator.step();
      --left;
    } catch (const std::out_of_range&) {
      continue;
    }
  }
  return change;
}

}  // namespace ambit::testing
