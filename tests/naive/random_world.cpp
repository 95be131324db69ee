#include "naive/random_world.h"

#include <array>

#include "naive/generator.h"

namespace ambit::naive {
namespace {

Crowd crowd_for(std::uint64_t seed) {
  constexpr std::array kCrowds = {Crowd::kGroups, Crowd::kGrants,   Crowd::kRules,
                                  Crowd::kDepth,  Crowd::kSiblings, Crowd::kModel};
  const std::size_t turn = seed % 16;
  return turn < kCrowds.size() ? kCrowds.at(turn) : Crowd::kNone;
}

}  // namespace

World random_world(std::uint64_t seed) {
  Random random(seed);
  World world;
  for (const auto stage : {add_types, add_entities, add_roles, add_grants, add_rules}) {
    stage(world, crowd_for(seed), random);
  }
  return world;
}

}  // namespace ambit::naive
