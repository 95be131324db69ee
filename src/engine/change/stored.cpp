#include "engine/change/stored.h"

#include <algorithm>

#include "engine/explain/records.h"

namespace ambit::engine {
namespace {

using model::Text;

Text ref_text(const State& state, EntityId id) { return {state.ref(id).to_string()}; }

std::optional<Text> unless_blank(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional(Text{text});
}

std::vector<Text> texts_of(const std::vector<std::string>& strings) {
  std::vector<Text> texts;
  texts.reserve(strings.size());
  for (const std::string& text : strings) texts.push_back({text});
  return texts;
}

template <typename Record>
const Record* find_named(const std::vector<Record>& records, Text Record::* name,
                         std::string_view wanted) {
  const auto found = std::ranges::partition_point(
      records, [&](const Record& record) { return (record.*name).value < wanted; });
  return found != records.end() && ((*found).*name).value == wanted ? &*found : nullptr;
}

// kNoType for none, and nothing for a name that is not defined.
std::optional<TypeId> find_narrowing(const State& state, const std::optional<Text>& name) {
  const TypeId type = name ? state.schema->find(name->value) : model::kNoType;
  return name && type == model::kNoType ? std::nullopt : std::optional(type);
}

}  // namespace

model::EntityRecord stored_record(const State& state, EntityId id) {
  const Entity& entity = state.entities[id];
  const Profile& profile = state.entities.profile(id);
  model::EntityRecord record;
  record.id = ref_text(state, id);
  if (id != kRoot) record.parent = ref_text(state, entity.parent);
  record.name = profile.name;
  for (std::size_t number = 0; number < profile.attrs.size(); ++number) {
    if (profile.attrs[number].is_null()) continue;
    model::AttrValue& attr = record.attrs.emplace_back();
    attr.name.value = state.type_of(id).attributes[number].name;
    attr.value = profile.attrs[number];
  }
  std::ranges::sort(record.attrs, {},
                    [](const model::AttrValue& attr) { return std::string_view(attr.name.value); });
  for (const EntityId group : state.entities.groups(id))
    record.groups.push_back(ref_text(state, group));
  std::ranges::sort(record.groups, {}, &Text::value);
  if (profile.created_by != kNoEntity) record.created_by = ref_text(state, profile.created_by);
  for (const TypeId type : state.entities.extras(id).ruled)
    record.ruled.push_back({(*state.schema)[type].name});
  std::ranges::sort(record.ruled, {}, &Text::value);
  record.active = !entity.is(Entity::kInactive);
  record.automatic = entity.is(Entity::kAutomatic);
  return record;
}

model::GrantRecord stored_record(const State& state, const Grant& grant) {
  const GrantRecord plain = record_of(state, grant);
  return {{plain.to},           unless_blank(plain.holding), {plain.role}, {plain.at},
          texts_of(plain.with), texts_of(plain.without),     plain.until};
}

model::RuleRecord stored_record(const State& state, const PlacedRule& rule) {
  const RuleTerms& terms = state.rules.terms(rule.rule);
  const RuleRecord plain =
      record_of(state, {rule.scope, rule.resource}, rule.rule, type_of(state, rule));
  return {{plain.at},
          terms.effect,
          {plain.who},
          unless_blank(plain.holding),
          unless_blank(plain.only),
          unless_blank(plain.outside),
          {!terms.listed, terms.listed ? texts_of(*terms.listed) : std::vector<Text>()},
          {plain.resource}};
}

const model::TypeRecord* stored_type(const State& state, std::string_view name) {
  return find_named(*state.type_records, &model::TypeRecord::name, name);
}

const model::RoleRecord* stored_role(const State& state, std::string_view key) {
  return find_named(*state.role_records, &model::RoleRecord::key, key);
}

std::optional<Who> find_who(const State& state, std::string_view who,
                            const std::optional<Text>& holding) {
  const Ref ref(who);
  const EntityId id = state.find(ref);
  if (holding) {
    if (id == kNoEntity) return std::nullopt;
    return state.holdings.find(id, state.roles->find(holding->value));
  }
  if (id != kNoEntity) return own_form(state, id);
  if (who == "anyone") return Who(Who::Kind::kAnyone);
  const TypeId type = state.schema->find(ref.type);
  if (ref.id != "*" || type == model::kNoType) return std::nullopt;
  if ((*state.schema)[type].principal) return Who(Who::Kind::kPrincipalType, type);
  if ((*state.schema)[type].group) return Who(Who::Kind::kGroupType, type);
  return std::nullopt;
}

std::optional<Grant> find_grant(const State& state, const model::GrantRecord& record) {
  const std::optional<Who> who = find_who(state, record.to.value, record.holding);
  const EntityId target = state.find(record.at.value);
  std::optional<Grant> found;
  if (!who || target == kNoEntity) return found;
  const model::RoleId role = state.roles->find(record.role.value);
  state.grants.directory().for_each({target, *who}, [&](const Grant& grant) {
    if (state.grants.access(grant).role == role) found = grant;
  });
  return found;
}

std::optional<PlacedRule> find_rule(const State& state, const model::RuleRecord& record) {
  const Ref ref(record.resource.value);
  const std::uint32_t resource =
      ref.id == "*" ? Topic::every(state.schema->find(ref.type)) : state.find(ref);
  const Topic* topic = state.rules.topic(state.find(record.at.value), resource);
  const std::optional<Who> who = find_who(state, record.who.value, record.holding);
  std::optional<PlacedRule> found;
  if (!topic || !who) return found;
  state.rules.directory().for_each({topic->number, *who}, [&](const Rule& rule) {
    const RuleTerms& terms = state.rules.terms(rule);
    if (terms.effect == record.effect && terms.only == find_narrowing(state, record.only) &&
        terms.outside == find_narrowing(state, record.outside)) {
      found = {topic->scope, resource, rule};
    }
  });
  return found;
}

model::Records stored_records(const State& state) {
  model::Records records{*state.type_records, *state.role_records, {}};
  for (EntityId id = kRoot; id < state.entities.size(); ++id) {
    if (!state.entities.is_live(id)) continue;
    model::EntityRecord record = stored_record(state, id);
    if (!is_bare_root(record)) records.facts.entities.push_back(std::move(record));
    for (const PlacedRule& rule : rules_at(state, id))
      records.facts.rules.push_back(stored_record(state, rule));
  }
  state.grants.directory().for_all(
      [&](const Grant& grant) { records.facts.grants.push_back(stored_record(state, grant)); });
  return records;
}

bool is_bare_root(const model::EntityRecord& record) {
  return record.id.value == model::kRootRef && record.name.empty() && record.attrs.empty() &&
         record.ruled.empty() && !record.created_by;
}

}  // namespace ambit::engine
