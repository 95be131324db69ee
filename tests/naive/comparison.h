// Holds the engine against the evaluator.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ambit/snapshot.h"
#include "naive/fault.h"
#include "naive/question.h"
#include "naive/world.h"

namespace ambit::naive {

// One seed's world, as the evaluator and as the engine see it, and questions about it.
struct Trial {
  std::uint64_t seed = 0;
  World world{};
  Snapshot snapshot{};
  std::vector<Question> questions{};
};

// Throws std::runtime_error, naming the seed, if the engine refuses the documents. If the
// environment sets AMBIT_DUMP, first writes them to a folder `seed-N` in that folder.
Trial make_trial(std::uint64_t seed);

// The seeds 0 to `usual_count` - 1. In the environment, AMBIT_SEEDS=N sets another count, and
// AMBIT_SEED=N picks that seed alone.
std::vector<std::uint64_t> seeds_to_run(std::uint64_t usual_count);

// A message with the seed, the question, both answers and how to get the documents. None if the
// two agree.
using Disagreement = std::optional<std::string>;

// The first disagreement over the trial's questions. The fault is planted in the evaluator.
Disagreement compare_checks(const Trial& trial, Fault fault = Fault::kNone);
// A naive list costs a decision for each entity, so these two ask only the first questions.
inline constexpr std::size_t kListingsPerTrial = 24;
Disagreement compare_lists(const Trial& trial, Fault fault = Fault::kNone);
Disagreement compare_whos(const Trial& trial, Fault fault = Fault::kNone);
// The engine against itself: the questions one by one, and shuffled into batches of many sizes.
Disagreement compare_batches(const Trial& trial);

}  // namespace ambit::naive
