#include "model/roles.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ambit/decision.h"
#include "model/condition_check.h"
#include "model/distinct.h"
#include "model/permission_builder.h"
#include "model/presentation.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::model {
namespace {

void check_own_fields(const RoleRecord& record, Diagnostics& diagnostics) {
  const std::string role = "role " + quote(record.key.value);
  if (record.unmet && check_name("reason", *record.unmet, diagnostics) && !record.when &&
      !diagnostics.failed()) {
    diagnostics.warning(record.unmet->at, role + " has `unmet` but no `when`, so it is never given",
                        "add the condition as `when`, or remove `unmet`");
  }
  if (record.unmet && record.unmet->value == Decision(Reason::kGranted).code()) {
    diagnostics.error(record.unmet->at,
                      role + " has `unmet: granted`, which is the reason of an allow",
                      "name what is missing, as in `mfa_required`");
  }
  if (record.min_holders && record.max_holders && *record.min_holders > *record.max_holders) {
    diagnostics.error(record.key.at, role + " has `min_holders` above `max_holders`",
                      "lower the one or raise the other");
  }
  if (record.at && record.at->empty()) {
    diagnostics.warning(record.key.at, role + " has an empty `at`, so it can never be granted",
                        "list types, or remove `at` to allow any");
  }
}

Role build_role(const RoleRecord& record, const Schema& schema, Diagnostics& diagnostics) {
  check_own_fields(record, diagnostics);
  Role role;
  role.key = record.key.value;
  if (record.name) role.name = record.name->value;
  check_presentation(record.presentation, nullptr, schema, diagnostics);
  if (record.owner) role.owner = record.owner->value;
  for (const PermissionRecord& permission : record.permissions) {
    role.permissions.push_back(build_permission(permission, schema, diagnostics));
  }
  if (record.unmet) role.unmet = std::make_shared<const std::string>(record.unmet->value);
  role.at = record.at ? schema.resolve(*record.at, diagnostics) : TypeSet().set();
  // After a misspelt type, every grant of the role would be reported too.
  if (record.at && std::ranges::any_of(*record.at, [&](const Text& name) {
        return schema.find(name.value) == kNoType;
      })) {
    role.at.set();
  }
  role.assigns = record.assigns;
  role.min_holders = record.min_holders;
  role.max_holders = record.max_holders;
  return role;
}

// Finds cycles and over-long chains in `includes`.
class IncludeCheck {
 public:
  IncludeCheck(const Roles& roles, std::span<const RoleRecord* const> records,
               Diagnostics& diagnostics)
      : roles_(roles), records_(records), diagnostics_(diagnostics), heights_(roles.size(), 0) {}

  // The longest chain that starts at the role, counted in roles.
  std::size_t height(RoleId id) {
    if (heights_[id] > 0) return heights_[id];
    if (const auto start = std::ranges::find(path_, id); start != path_.end()) {
      report_cycle({start, path_.end()});
      return 0;
    }
    // The role at the top of the path is too high already.
    if (path_.size() > limits::kIncludeDepth) return 1;
    path_.push_back(id);
    std::size_t below = 0;
    for (const RoleId included : roles_[id].includes) below = std::max(below, height(included));
    path_.pop_back();
    if (below == limits::kIncludeDepth) {
      diagnostics_.error(records_[id]->key.at,
                         fmt::format("role {} starts a chain of more than {} roles, the limit",
                                     quote(roles_[id].key), limits::kIncludeDepth),
                         "include the roles directly rather than through each other");
    }
    return heights_[id] = below + 1;
  }

 private:
  void report_cycle(std::span<const RoleId> cycle) {
    std::string way;
    for (const RoleId id : cycle) way += quote(roles_[id].key) + " -> ";
    const std::string first = quote(roles_[cycle.front()].key);
    diagnostics_.error(records_[cycle.front()]->key.at,
                       fmt::format("role {} includes itself in a cycle: {}{}", first, way, first),
                       "remove one of these from `includes`");
  }

  const Roles& roles_;
  std::span<const RoleRecord* const> records_;
  Diagnostics& diagnostics_;
  std::vector<std::size_t> heights_;
  std::vector<RoleId> path_;
};

}  // namespace

Roles::Roles(const std::vector<RoleRecord>& records, const Schema& schema,
             Diagnostics& diagnostics) {
  const std::vector<const RoleRecord*> kept =
      distinct_by_name(records, &RoleRecord::key, "role", diagnostics);
  for (const RoleRecord* record : kept) roles_.push_back(build_role(*record, schema, diagnostics));
  for (RoleId id = 0; id < size(); ++id) link(*kept[id], roles_[id], kept, diagnostics);
  IncludeCheck includes(*this, kept, diagnostics);
  for (RoleId id = 0; id < size(); ++id) {
    includes.height(id);
    if (!kept[id]->when) continue;
    roles_[id].when =
        compile_condition(*kept[id]->when, types_covered(id, kept, schema), schema, diagnostics);
  }
}

void Roles::link(const RoleRecord& record, Role& role, std::span<const RoleRecord* const> all,
                 Diagnostics& diagnostics) const {
  const auto bring = [&](const std::vector<Text>& keys, std::string_view verb) {
    std::vector<RoleId> ids;
    for (const Text& key : keys) {
      const std::string use = fmt::format("role {} {}", quote(role.key), verb);
      const RoleId id = resolve(key, use, diagnostics);
      if (id == kNoRole) continue;
      if (all[id]->when) {
        diagnostics.error(key.at, fmt::format("{} {}, which has a `when`", use, quote(key.value)),
                          "move its permissions into a role without `when`, and name that in both");
      }
      if (std::ranges::find(ids, id) == ids.end()) ids.push_back(id);
    }
    return ids;
  };
  role.includes = bring(record.includes, "includes");
  role.options = bring(record.options, "has the option");
  for (const Text& option : record.options) {
    if (option.value != role.key) continue;
    diagnostics.error(option.at, fmt::format("role {} is its own option", quote(role.key)),
                      "remove it from `options`");
  }
  for (const Text& key : record.assignable) {
    const RoleId id = resolve(key, fmt::format("role {} assigns", quote(role.key)), diagnostics);
    if (id != kNoRole) role.assignable.push_back(id);
  }
}

TypeSet Roles::types_covered(RoleId id, std::span<const RoleRecord* const> all,
                             const Schema& schema) const {
  std::vector<RoleId> first = roles_[id].options;
  first.push_back(id);
  TypeSet types;
  for (const RoleId brought : effective(std::move(first), {})) {
    for (const PermissionRecord& permission : all[brought]->permissions) {
      types |= types_named(permission, schema);
    }
  }
  return types;
}

RoleId Roles::find(std::string_view key) const noexcept {
  const auto found = std::ranges::lower_bound(roles_, key, std::less<>{}, &Role::key);
  if (found == roles_.end() || found->key != key) return kNoRole;
  return static_cast<RoleId>(found - roles_.begin());
}

RoleId Roles::resolve(const Text& key, std::string_view use, Diagnostics& diagnostics) const {
  const RoleId id = find(key.value);
  if (id != kNoRole) return id;
  Suggestion suggestion(key.value);
  if (diagnostics.afford(size())) {
    for (const Role& role : roles_) {
      if (role.owner.empty() || diagnostics.may_name_others()) suggestion.consider(role.key);
    }
  }
  diagnostics.undefined(
      key, fmt::format("{} {}, which is not defined", use, quote(key.value)),
      suggestion.help_or(size() == 0 ? "no document has `roles`; load the model's file too"
                                     : "define it under `roles`"));
  return kNoRole;
}

std::vector<RoleId> Roles::effective(std::vector<RoleId> first,
                                     std::span<const RoleId> without) const {
  std::set<RoleId> entered;
  std::vector<RoleId>& pending = first;
  while (!pending.empty()) {
    const RoleId id = pending.back();
    pending.pop_back();
    if (std::ranges::find(without, id) != without.end() || !entered.insert(id).second) continue;
    pending.insert(pending.end(), roles_[id].includes.begin(), roles_[id].includes.end());
  }
  return {entered.begin(), entered.end()};
}

}  // namespace ambit::model
