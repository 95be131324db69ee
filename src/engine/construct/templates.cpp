#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/construct/attributes.h"
#include "engine/construct/grant_parts.h"
#include "engine/construct/steps.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::quote;
using model::Text;

constexpr std::array<std::string_view, 4> kPlaceholders = {"$self", "$id", "$scope", "$creator"};

// Checks what can be known of one type's `on_create` before an entity is created.
class TemplateCheck {
 public:
  TemplateCheck(Site& site, const model::Type& type, const model::Facts& facts)
      : site_(site),
        schema_(*site.state.schema),
        roles_(*site.state.roles),
        type_(type),
        facts_(facts) {}

  void run() {
    for (const model::EntityRecord& entity : facts_.entities) check(entity);
    for (const model::GrantRecord& grant : facts_.grants) check(grant);
    for (const model::RuleRecord& rule : facts_.rules) check(rule);
  }

 private:
  void check(const model::EntityRecord& entity) {
    if (entity.id.value.find('$') == std::string::npos) {
      site_.diagnostics.error(entity.id.at, "this id would be the same for every creation",
                              "make `$id` or `$self` part of it");
    }
    const TypeId type = type_of_pattern(entity.id, "an entity's `id` is");
    const TypeId parent =
        entity.parent ? type_of(*entity.parent, "the parent is") : model::kPlatform;
    for (const Text& group : entity.groups) type_of(group, "`groups` lists");
    if (entity.created_by) type_of(*entity.created_by, "`created_by` is");
    schema_.resolve(entity.ruled, site_.diagnostics);
    if (type == model::kNoType) return;
    if (parent != model::kNoType && !schema_[type].parents[parent]) {
      site_.diagnostics.error(
          entity.id.at,
          fmt::format("a {} cannot stand under a {}", quote(schema_[type].name),
                      quote(schema_[parent].name)),
          fmt::format("give it a `parent` of type {}", schema_.describe(schema_[type].parents)));
    }
    for (model::AttrValue given : entity.attrs) {
      // A placeholder is no ref yet.
      if (given.value.if_string() && given.value.if_string()->starts_with('$')) given.value = {};
      check_attribute(schema_[type], given, site_.diagnostics);
    }
  }

  void check(const model::GrantRecord& grant) {
    check_who(grant.to, grant.holding, "the grant is to");
    const TypeId target = type_of(grant.at, "the grant is at");
    const model::RoleId role = roles_.resolve(grant.role, "the grant gives", site_.diagnostics);
    if (role == model::kNoRole) return;
    resolve_options(roles_, role, grant.with, site_.diagnostics);
    resolve_options(roles_, role, grant.without, site_.diagnostics);
    if (target == model::kNoType) return;
    check_grantable(schema_, roles_[role], target, grant.role.at, site_.diagnostics);
  }

  void check(const model::RuleRecord& rule) {
    type_of(rule.at, "the rule is at");
    check_who(rule.who, rule.holding, "the rule names");
    if (rule.only) schema_.resolve(*rule.only, site_.diagnostics);
    if (rule.outside) schema_.resolve(*rule.outside, site_.diagnostics);
    const TypeId type = type_of(rule.resource, "the rule's resource is");
    if (type != model::kNoType)
      model::resolve_actions(schema_[type], rule.actions, site_.diagnostics);
  }

  void check_who(const Text& who, const std::optional<Text>& holding, std::string_view use) {
    if (who.value != "anyone") type_of(who, use);
    if (holding) roles_.resolve(*holding, "`holding` names", site_.diagnostics);
  }

  // kNoType if it depends on the creation, and after an error.
  TypeId type_of(const Text& ref, std::string_view use) {
    if (ref.value == "$self") return type_.id;
    if (ref.value == "$scope" || ref.value == "$creator") return model::kNoType;
    if (const Ref parts(ref.value); parts.id == "*") {
      return schema_.resolve(Text{std::string(parts.type), ref.at}, site_.diagnostics);
    }
    if (ref.value.find('$') != std::string::npos) {
      warn_if_not_created(ref);
      return type_of_pattern(ref, use);
    }
    const EntityId id = site_.references.entity(ref, use);
    return id == kNoEntity ? model::kNoType : site_.state.entities[id].type;
  }

  void warn_if_not_created(const Text& ref) {
    if (ref.value.find("$self") == std::string::npos && ref.value.find("$id") == std::string::npos)
      return;
    model::Suggestion suggestion(ref.value);
    for (const model::EntityRecord& entity : facts_.entities) {
      if (entity.id.value == ref.value || !site_.diagnostics.afford(1)) return;
      suggestion.consider(entity.id.value);
    }
    site_.diagnostics.warning(ref.at,
                              "`on_create` names " + quote(ref.value) + ", but does not create it",
                              suggestion.help_or("add it to the `entities` of `on_create`"));
  }

  TypeId type_of_pattern(const Text& ref, std::string_view use) {
    const std::string_view text = ref.value;
    for (std::size_t at = text.find('$'); at != std::string::npos; at = text.find('$', at + 1)) {
      const std::string_view word =
          text.substr(at, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz", at + 1) - at);
      if (std::ranges::count(kPlaceholders, word) > 0) continue;
      site_.diagnostics.error(
          ref.at, fmt::format("{} is not a placeholder", quote(word)),
          model::Suggestion(word).among(kPlaceholders).help_or_list("remove the `$`"));
      return model::kNoType;
    }
    return site_.references.type_of(ref, use);
  }

  Site& site_;
  const model::Schema& schema_;
  const model::Roles& roles_;
  const model::Type& type_;
  const model::Facts& facts_;
};

}  // namespace

void check_templates(Site& site, const std::vector<model::TypeRecord>& records) {
  const model::Schema& schema = *site.state.schema;
  const model::Roles& roles = *site.state.roles;
  for (const model::TypeRecord& record : records) {
    const TypeId type = schema.find(record.name.value);
    if (type == model::kNoType) continue;
    for (const std::optional<Text>& key : {record.support_role, record.admin_role}) {
      if (!key) continue;
      const model::RoleId role = roles.resolve(
          *key, fmt::format("type {} names", quote(record.name.value)), site.diagnostics);
      if (role != model::kNoRole)
        check_grantable(schema, roles[role], type, key->at, site.diagnostics);
    }
    if (record.on_create) TemplateCheck(site, schema[type], *record.on_create).run();
  }
}

}  // namespace ambit::engine
