#include <map>

#include "admin/overlay.h"
#include "admin/rights/places.h"
#include "admin/steps/steps.h"
#include "model/text.h"

namespace ambit::admin {
namespace {

using engine::kNoEntity;
using model::quote;
using model::Text;

// How far up it looks through entities that the change creates.
constexpr std::size_t kNewLevels = 16;

// An email stands for the one principal whose unique attribute `email` has it. One that would be
// sideways is unknown, so that no message turns another tenant's email into a ref.
class Resolver {
 public:
  explicit Resolver(Hearing& hearing) : hearing_(hearing), state_(hearing.before) {}

  void resolve(Text& who, const Text& place) {
    if (who.value.find(':') != std::string::npos || who.value.find('@') == std::string::npos)
      return;
    hearing_.turn_to("name someone by email", who.at);
    any_ = true;
    std::vector<EntityId> found;
    bool may_be_hidden = false;
    for (const model::Type& type : state_.schema->types()) {
      const std::uint32_t email = type.attribute_names.find("email");
      if (!type.principal || email == model::NameTable::kMissing) continue;
      may_be_hidden = may_be_hidden || type.parents != model::TypeSet().set(model::kPlatform);
      const EntityId holder = state_.links.holder(state_.entities, type.id, email, who.value);
      if (holder != kNoEntity && (hearing_.caller.is_operator || is_nameable(holder, place.value)))
        found.push_back(holder);
    }
    if (found.size() == 1) {
      who.value = state_.ref(found.front()).to_string();
    } else if (may_be_hidden && !hearing_.caller.is_operator) {
      hearing_.forbid("a principal with the email " + quote(who.value), kNoEntity);
    } else {
      hearing_.invalid(who.at, quote(who.value) + " is not the email of exactly one principal",
                       "check it, or name them by their ref");
    }
  }

  bool any() const { return any_; }

 private:
  bool is_nameable(EntityId principal, std::string_view place) {
    const EntityId home = state_.entities[principal].parent;
    if (const EntityId id = state_.find(place); id != kNoEntity)
      return are_in_line(state_, home, nearest_scope(state_, id));
    if (parents_.empty()) {
      for (const auto& put : hearing_.change.put.entities)
        parents_.emplace(put.record.id.value, parent_of(put.record));
    }
    for (std::size_t level = 0; level < kNewLevels && parents_.contains(place); ++level) {
      place = parents_.at(place);
      if (const EntityId id = state_.find(place); id != kNoEntity)
        return state_.entities.is_at_or_beneath(id, home);
    }
    return home == engine::kRoot;
  }

  Hearing& hearing_;
  const engine::State& state_;
  std::map<std::string_view, std::string_view> parents_;
  bool any_ = false;
};

}  // namespace

bool resolve_emails(Hearing& hearing) {
  model::Change& change = hearing.change;
  Resolver resolver(hearing);
  for (auto& put : change.put.grants) resolver.resolve(put.record.to, put.record.at);
  for (model::GrantRecord& record : change.remove.grants) resolver.resolve(record.to, record.at);
  for (auto& put : change.put.rules) resolver.resolve(put.record.who, put.record.at);
  for (model::RuleRecord& record : change.remove.rules) resolver.resolve(record.who, record.at);
  for (model::Membership& one : change.put.memberships) resolver.resolve(one.member, one.group);
  for (model::Membership& one : change.remove.memberships) resolver.resolve(one.member, one.group);
  return resolver.any();
}

}  // namespace ambit::admin
