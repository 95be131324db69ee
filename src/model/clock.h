#pragma once

#include <chrono>
#include <ctime>

#include "ambit/time.h"

namespace ambit {

inline Time system_time() noexcept {
  return std::chrono::time_point_cast<Time::duration>(std::chrono::system_clock::now());
}

// For ages. Unlike the steady clock, it goes on while the machine is suspended.
inline std::chrono::nanoseconds since_boot() noexcept {
  timespec time{};
  clock_gettime(CLOCK_BOOTTIME, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace ambit
