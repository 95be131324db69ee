#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "naive/question.h"
#include "naive/world.h"

namespace ambit::naive {

// A valid world that mixes every feature; the same for a seed on every compiler and library.
// Most have a few dozen entities. Each run of 16 seeds has one of each crowded kind.
World random_world(std::uint64_t seed);

// Mostly aimed at or just beside a grant or a rule, so that every reason is common. Some name
// what is unknown, unstored or malformed. No answer depends on the day the test is run.
std::vector<Question> random_questions(const World& world, std::uint64_t seed, std::size_t count);

}  // namespace ambit::naive
