#pragma once

#include <cstdint>
#include <vector>

#include "ambit/load.h"
#include "naive/world.h"

namespace ambit::naive {

// The world as JSON and JSON Lines. The seed decides only what must not matter: the order of the
// records, how they are split over documents, and which defaults are spelt out.
std::vector<Document> write_documents(const World& world, std::uint64_t seed);

}  // namespace ambit::naive
