#include "engine/index/access.h"

#include <algorithm>

namespace ambit::engine {

Coverage::Coverage(const model::Permission& permission) noexcept {
  unsigned relations = bit(Relation::kMember);
  if (permission.reach != model::Reach::kMembers) relations |= bit(Relation::kBeneath);
  if (permission.reach == model::Reach::kTree) relations |= bit(Relation::kSelf);
  if (permission.through_seal) relations |= relations << kThroughSealShift;
  bits_ = static_cast<std::uint8_t>(relations);
}

Access::Access(const model::Schema& schema, const model::Roles& roles, model::RoleId granted,
               std::vector<model::RoleId> switched_on, std::vector<model::RoleId> switched_off)
    : coverage(schema.operation_count()),
      when(roles[granted].when),
      unmet(roles[granted].unmet),
      role(granted),
      with(std::move(switched_on)),
      without(std::move(switched_off)) {
  std::vector<model::RoleId> first = with;
  first.push_back(role);
  effective = roles.effective(std::move(first), without);
  for (const model::RoleId id : effective) {
    for (const model::Permission& permission : roles[id].permissions) {
      for (const model::Operation operation : permission.operations) {
        if (permission.when) {
          coverage[operation].add_conditional();
          conditionals.push_back({operation, Coverage(permission), permission.when});
        } else {
          coverage[operation].add(Coverage(permission));
        }
      }
    }
  }
  std::ranges::stable_sort(conditionals, {}, &Conditional::operation);
}

bool Access::contains(model::RoleId id) const noexcept {
  return std::ranges::binary_search(effective, id);
}

std::span<const Access::Conditional> Access::conditionals_for(
    model::Operation operation) const noexcept {
  const auto found = std::ranges::equal_range(conditionals, operation, {}, &Conditional::operation);
  return {found.begin(), found.end()};
}

Coverage Access::at_most(model::Operation operation) const noexcept {
  Coverage most = coverage[operation];
  for (const Conditional& conditional : conditionals_for(operation)) most.add(conditional.coverage);
  return most;
}

}  // namespace ambit::engine
