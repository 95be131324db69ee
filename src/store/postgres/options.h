#pragma once

#include <chrono>
#include <string>

namespace ambit::store::postgres {

struct Options {
  // As libpq reads it. It may hold a password, so no message repeats it.
  std::string url{};
  // How long either side waits for the other, before it gives the connection up.
  std::chrono::milliseconds timeout{5000};
  // How long a write waits for those before it.
  std::chrono::milliseconds patience{30'000};
};

}  // namespace ambit::store::postgres
