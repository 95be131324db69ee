#include "admin/rights/standing.h"

#include <algorithm>

#include "admin/rights/spots.h"
#include "admin/rights/support.h"
#include "engine/decide/decide.h"
#include "engine/decide/grant_step.h"

namespace ambit::admin {

using engine::Resource;

Standing::Standing(const engine::State& state, const Caller& caller, Time now)
    : state_(state),
      ref_(caller.ref),
      context_(caller.context()),
      given_{.context = &context_},
      moment_(now, nullptr),
      subject_(state, moment_, ref_) {}

engine::Question Standing::question(std::string_view action, const Resource& resource) const {
  return {state_, moment_, subject_, resource.type->expand(action).front(), resource, given_};
}

bool Standing::may(std::string_view action, EntityId id) const {
  if (is_withheld_from_support(action) && id != subject_.id() && support_at(*this, id))
    return false;
  const Resource resource = Resource::of(state_, id, nullptr);
  const std::span<const model::ActionId> actions = resource.type->expand(action);
  return subject_.known() && !actions.empty() &&
         engine::decide_each(question(action, resource), actions).allowed();
}

bool Standing::may_from_above(std::string_view action, EntityId id) const {
  if (!may(action, id)) return false;
  const Resource resource = Resource::of(state_, id, nullptr);
  const engine::Question asked = question(action, resource);
  return engine::any_grant(
      state_, subject_, resource, [&](const engine::Grant& grant, const engine::Route& route) {
        return route.target != id && engine::weigh(asked, grant, route) == engine::kNoObstacle;
      });
}

bool Standing::may_create(Ref ref, const Properties& properties) const {
  const model::TypeId type = state_.schema->find(ref.type);
  if (type == model::kNoType || !subject_.known()) return false;
  const std::optional<Resource> resource =
      Resource::place(state_, (*state_.schema)[type], ref.id, &properties);
  return resource && engine::decide(question("create", *resource)).allowed();
}

bool Standing::reads_all(model::TypeId type) const {
  if (state_.ruled_types[type] || !subject_.known() || subject_.suspended()) return false;
  const std::vector<Spot> spots = spots_from(*state_.schema, model::kPlatform);
  const Resource any{&(*state_.schema)[type]};
  const engine::Question asked = question("read", any);
  const auto reads_everywhere = [&](const engine::Grant& grant, const engine::Route&) {
    const engine::Access& access = state_.grants.access(grant);
    const auto covered = [&](const Spot& spot) {
      return spot.type != type ||
             access.coverage[asked.operation()].reaches(spot.relation, spot.sealed);
    };
    return std::ranges::all_of(spots, covered) && !moment_.has_expired(state_.grants, grant) &&
           (!access.when ||
            (!access.when->reads(model::Name::Root::kResource) && asked.meets(*access.when)));
  };
  return engine::any_grant(state_, subject_, Resource::of(state_, engine::kRoot, nullptr),
                           reads_everywhere);
}

}  // namespace ambit::admin
