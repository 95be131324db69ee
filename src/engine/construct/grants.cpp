#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "engine/construct/grant_parts.h"
#include "engine/construct/steps.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::GrantRecord;
using model::quote;
using model::RoleId;

struct ResolvedGrant {
  // Grantees come first, because the index of their targets is then written in order.
  auto identity() const { return std::tie(mention.who, mention.place, role); }

  Mention mention;
  RoleId role = model::kNoRole;
  std::uint32_t access = 0;
  const GrantRecord* record = nullptr;
};

// Whether the access, granted at a `target`, could ever give anything.
bool reaches_anything(const model::Schema& schema, const Access& access,
                      const model::Type& target) {
  model::TypeSet beneath = target.beneath;
  for (const model::Type& type : schema.types()) {
    if (target.members[type.id]) beneath |= type.beneath;
  }
  for (const model::Type& type : schema.types()) {
    for (model::ActionId action = 0; action < type.action_count; ++action) {
      const Coverage most = access.at_most(type.operation(action));
      if ((type.id == target.id && most.reaches(Relation::kSelf)) ||
          (target.members[type.id] && most.reaches(Relation::kMember)) ||
          (beneath[type.id] && most.reaches(Relation::kBeneath))) {
        return true;
      }
    }
  }
  return false;
}

class GrantBuilder {
 public:
  explicit GrantBuilder(Site& site)
      : site_(site), state_(site.state), roles_(*state_.roles), diagnostics_(site.diagnostics) {}

  void resolve(const GrantRecord& record) {
    const std::optional<Who> who = site_.resolve_who(record.to, record.holding, "the grant is to");
    const RoleId role = roles_.resolve(record.role, "the grant gives", diagnostics_);
    const EntityId target = site_.references.entity(record.at, "the grant is at");
    if (role == model::kNoRole) return;
    const std::uint32_t access = access_of(role, record);
    if (target == kNoEntity) return;
    check_grantable(*state_.schema, roles_[role], state_.entities[target].type, record.at.at,
                    diagnostics_);
    site_.check_usable(role, target, record.role.at);
    if (who) resolved_.push_back({{target, *who}, role, access, &record});
  }

  void index() {
    std::ranges::sort(resolved_, {}, &ResolvedGrant::identity);
    const bool has_others = state_.grants.directory().size() > 0;
    state_.grants.reserve_more(resolved_.size());
    const ResolvedGrant* previous = nullptr;
    for (const ResolvedGrant& grant : resolved_) {
      if (previous && previous->mention == grant.mention) {
        check_second(*previous, grant);
      } else if (has_others) {
        check_against_stored(grant);
      }
      previous = &grant;
      state_.grants.add(grant.mention, grant.access, grant.record->until,
                        state_.entities.edit(grant.mention.place).grantees);
    }
    // After an error, a grant may look useless only because something that it needs was dropped.
    if (diagnostics_.failed()) return;
    for (const ResolvedGrant& grant : resolved_) warn_if_useless(grant);
  }

 private:
  std::uint32_t access_of(RoleId role, const GrantRecord& record) {
    const std::vector<RoleId> with = resolve_options(roles_, role, record.with, diagnostics_);
    const std::vector<RoleId> without = resolve_options(roles_, role, record.without, diagnostics_);
    for (const model::Text& key : record.with) {
      if (!std::ranges::binary_search(without, roles_.find(key.value))) continue;
      diagnostics_.warning(key.at, quote(key.value) + " is in `without` too, which wins",
                           "remove it from one of the two");
    }
    return state_.grants.intern(*state_.schema, roles_, {role, with, without});
  }

  bool takes_one_role(const Mention& mention) const {
    return state_.type_of(mention.place).one_role && mention.who.kind() == Who::Kind::kPrincipal;
  }

  void check_against_stored(const ResolvedGrant& grant) {
    if (!takes_one_role(grant.mention)) return;
    state_.grants.directory().for_each(grant.mention, [&](const Grant& other) {
      diagnostics_.conflict(grant.record->role.at,
                            fmt::format("{} has role {} at {} already, whose type has `one_role`",
                                        quote(grant.record->to.value),
                                        quote(roles_[state_.grants.access(other).role].key),
                                        site_.quoted(other.place)),
                            "delete that grant in the same change");
    });
  }

  // For two grants with the same grantee and target.
  void check_second(const ResolvedGrant& a, const ResolvedGrant& b) {
    const auto [first, second] = std::minmax(a.record->to.at, b.record->to.at);
    const EntityId target = a.mention.place;
    if (a.role == b.role) {
      diagnostics_.duplicate(fmt::format("the grant of {} to {} at {}", quote(roles_[a.role].key),
                                         quote(a.record->to.value), site_.quoted(target)),
                             first, second);
    } else if (takes_one_role(a.mention)) {
      diagnostics_.error(
          second,
          fmt::format("{} has a second grant at {}, whose type has `one_role`",
                      quote(a.record->to.value), site_.quoted(target)),
          fmt::format("the other stands at {}; keep one of the two", diagnostics_.where(first)));
    }
  }

  void warn_if_useless(const ResolvedGrant& grant) {
    const model::Schema& schema = *state_.schema;
    const GrantRecord& record = *grant.record;
    const Who who = grant.mention.who;
    if (who.kind() == Who::Kind::kGroup || who.kind() == Who::Kind::kAutoGroup) {
      const model::TypeSet& members = state_.type_of(who.number()).members;
      if (std::ranges::none_of(schema.types(), [&](const model::Type& type) {
            return type.principal && members[type.id];
          })) {
        diagnostics_.warning(
            record.to.at,
            quote(record.to.value) + " holds no principals, so the grant matches nobody",
            "if it is what the grant should cover, name it in `at`");
      }
    }
    const model::Type& target = state_.type_of(grant.mention.place);
    const auto [entry, fresh] = useful_.try_emplace({grant.access, target.id}, true);
    if (fresh) {
      const Access& access = state_.grants.access({grant.mention, grant.access});
      // A role with no permissions is a label for `holding`.
      entry->second = std::ranges::all_of(access.coverage, &Coverage::empty) ||
                      reaches_anything(schema, access, target);
    }
    if (entry->second || !state_.holdings.at(grant.mention.place).empty()) return;
    diagnostics_.warning(record.role.at,
                         fmt::format("role {} reaches nothing from {}", quote(record.role.value),
                                     quote(record.at.value)),
                         "grant it above the types that it names, or check its `reach`");
  }

  Site& site_;
  State& state_;
  const model::Roles& roles_;
  model::Diagnostics& diagnostics_;
  std::vector<ResolvedGrant> resolved_;
  // By access and the target's type.
  std::map<std::pair<std::uint32_t, TypeId>, bool> useful_;
};

}  // namespace

void add_grants(Site& site, const std::deque<GrantRecord>& records) {
  GrantBuilder builder(site);
  for (const GrantRecord& record : records) builder.resolve(record);
  builder.index();
}

}  // namespace ambit::engine
