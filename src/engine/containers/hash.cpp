#include "engine/containers/hash.h"

#include <random>

namespace ambit::engine {

std::uint64_t random_seed() {
  static const std::uint64_t seed = [] {
    std::random_device device;
    return std::uint64_t{device()} << 32 | device();
  }();
  return seed;
}

}  // namespace ambit::engine
