#include "engine/explain/sight.h"

#include "engine/decide/decide.h"
#include "model/text.h"

namespace ambit::engine {

Sight::Sight(const State& state, const Moment& moment, const Hearer& hearer)
    : state_(state), moment_(moment), audited_(std::get_if<Audited>(&hearer)) {
  if (audited_) return;
  const auto& viewer = std::get<std::optional<Viewer>>(hearer);
  if (!viewer) return;
  viewer_.emplace(state, moment, viewer->ref);
  given_.context = viewer->context;
}

bool Sight::may(std::string_view action, EntityId entity) const {
  if (audited_) return (*audited_)(entity);
  if (!viewer_) return true;
  const Resource resource = Resource::of(state_, entity, nullptr);
  // A type without the action expands to none, which is denied.
  return decide_each({state_, moment_, *viewer_, 0, resource, given_},
                     resource.type->expand(action))
      .allowed();
}

bool Sight::may_ask_about_others(EntityId place) const {
  for (; place != kNoEntity; place = state_.entities[place].parent) {
    if (state_.type_of(place).scope && may("decide", place)) return true;
  }
  return false;
}

bool Sight::sees(EntityId entity) const {
  if (!is_limited() || entity == kRoot || (viewer_ && entity == viewer_->id())) return true;
  const auto [entry, fresh] = readable_.try_emplace(entity);
  if (fresh) entry->second = may("read", entity);
  return entry->second;
}

bool Sight::sees(const Grant& grant) const {
  return may("list_members", grant.place) || may("grant", grant.place) ||
         (viewer_ && !viewer_->suspended() && viewer_->matches(grant.who));
}

bool Sight::sees_rules_of(EntityId scope) const { return may("manage_rules", scope); }

std::string Sight::name(const std::string& ref) const {
  const EntityId id = state_.find(ref);
  if (id == kNoEntity || state_.entities.profile(id).name.empty() || !sees(id)) {
    return model::printable(ref);
  }
  return model::printable(state_.entities.profile(id).name + " (" + ref + ")");
}

}  // namespace ambit::engine
