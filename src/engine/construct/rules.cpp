#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "engine/construct/steps.h"
#include "engine/decide/rule_step.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::quote;
using model::RuleRecord;

struct ResolvedRule {
  auto identity() const {
    return std::tie(scope, resource, who, terms.effect, terms.only, terms.outside);
  }

  EntityId scope = kNoEntity;
  std::uint32_t resource = 0;
  TypeId type = model::kNoType;
  Who who;
  RuleTerms terms;
  const RuleRecord* record = nullptr;
};

EntityId resolve_scope(Site& site, const model::Text& at) {
  const EntityId scope = site.references.entity(at, "the rule is at");
  if (scope == kNoEntity || site.state.type_of(scope).scope) return scope;
  site.diagnostics.error(at.at,
                         fmt::format("the rule is at {}, which is not a scope", quote(at.value)),
                         "put it at a scope above the resource, and name the entity in `resource`");
  return kNoEntity;
}

// The type in `only` or `outside`, which must have the trait.
TypeId resolve_narrowing(Site& site, const std::optional<model::Text>& name,
                         bool model::Type::* trait, std::string_view noun) {
  if (!name) return model::kNoType;
  const TypeId type = site.state.schema->resolve(*name, site.diagnostics);
  if (type != model::kNoType && !((*site.state.schema)[type].*trait)) {
    site.diagnostics.error(name->at, fmt::format("{} is not a {} type", quote(name->value), noun),
                           "`only` takes a principal type, and `outside` a group type");
  }
  return type;
}

// The resource as a Topic names it, and its type; kNoType after an error.
std::pair<std::uint32_t, TypeId> resolve_resource(Site& site, const model::Text& text,
                                                  EntityId scope) {
  const Ref ref(text.value);
  if (ref.id == "*") {
    const TypeId type =
        site.state.schema->resolve(model::Text{std::string(ref.type), text.at}, site.diagnostics);
    return {Topic::every(type), type};
  }
  const EntityId id = site.references.entity(text, "the rule's resource is");
  if (id == kNoEntity) return {id, model::kNoType};
  if (scope != kNoEntity && (id == scope || !site.may_be_at_or_beneath(id, scope))) {
    site.diagnostics.error(text.at,
                           fmt::format("the rule's resource {} is not beneath {}",
                                       quote(text.value), site.quoted(scope)),
                           "set `at` to a scope above the resource");
    return {kNoEntity, site.state.entities[id].type};
  }
  return {id, site.state.entities[id].type};
}

void warn_if_useless(Site& site, const ResolvedRule& rule, const model::Type& type) {
  const RuleRecord& record = *rule.record;
  if (!governs(site.state, rule.scope, type.id)) {
    site.diagnostics.warning(
        record.at.at,
        fmt::format("the rule has no effect: rules for {} are switched off in {}", quote(type.name),
                    site.quoted(rule.scope)),
        fmt::format("add {} to that scope's `ruled`; what no rule allows is then denied",
                    quote(type.name)));
  }
  if (!record.actions.all && record.actions.listed.empty()) {
    site.diagnostics.warning(record.actions.at, "the rule lists no actions, so it never matches",
                             "list some, or write `all`");
  }
}

std::shared_ptr<const std::vector<std::string>> names_in(const model::Selection& actions) {
  if (actions.all) return nullptr;
  std::set<std::string> names;
  for (const model::Text& name : actions.listed) names.insert(name.value);
  return std::make_shared<const std::vector<std::string>>(names.begin(), names.end());
}

std::optional<ResolvedRule> resolve(Site& site, const RuleRecord& record) {
  const EntityId scope = resolve_scope(site, record.at);
  const std::optional<Who> who = site.resolve_who(record.who, record.holding, "the rule names");
  RuleTerms terms{{},
                  record.effect,
                  resolve_narrowing(site, record.only, &model::Type::principal, "principal"),
                  resolve_narrowing(site, record.outside, &model::Type::group, "group")};
  const auto [resource, type_id] = resolve_resource(site, record.resource, scope);
  if (type_id == model::kNoType) return std::nullopt;
  const model::Type& type = (*site.state.schema)[type_id];
  terms.actions = model::resolve_actions(type, record.actions, site.diagnostics);
  terms.listed = names_in(record.actions);
  if (scope == kNoEntity || resource == kNoEntity || !who) return std::nullopt;
  ResolvedRule rule{scope, resource, type_id, *who, terms, &record};
  warn_if_useless(site, rule, type);
  return rule;
}

}  // namespace

void add_rules(Site& site, const std::deque<RuleRecord>& records) {
  std::vector<ResolvedRule> resolved;
  for (const RuleRecord& record : records) {
    if (const std::optional<ResolvedRule> rule = resolve(site, record)) resolved.push_back(*rule);
  }
  std::ranges::sort(resolved, {}, &ResolvedRule::identity);
  const ResolvedRule* previous = nullptr;
  for (const ResolvedRule& rule : resolved) {
    if (previous && previous->identity() == rule.identity()) {
      const auto [first, second] = std::minmax(previous->record->at.at, rule.record->at.at);
      site.diagnostics.error(
          second, "the rule is a duplicate: it differs from another in `actions` at most",
          fmt::format("the other stands at {}; list all the actions in one",
                      site.diagnostics.where(first)));
    }
    previous = &rule;
    site.state.rules.add(rule.scope, rule.resource, rule.who,
                         site.state.rules.intern(rule.type, rule.terms));
  }
}

}  // namespace ambit::engine
