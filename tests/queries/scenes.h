#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ambit/snapshot.h"
#include "naive/question.h"
#include "naive/world.h"

namespace ambit::testing {

// Facts, and questions about them.
struct Scene {
  std::string name;
  Snapshot snapshot;
  std::vector<naive::Question> questions;
  // For a random one.
  std::optional<naive::World> world;
};

// Every preset, then the random worlds. AMBIT_SEEDS and AMBIT_SEED choose those, as in tests/naive.
const std::vector<Scene>& scenes();

}  // namespace ambit::testing
