#pragma once

#include <chrono>
#include <string>

#include "ambit/time.h"

namespace ambit::model {

// As format_time, without the fraction: for text that people read.
inline std::string to_the_second(Time time) {
  return format_time(std::chrono::floor<std::chrono::seconds>(time));
}

}  // namespace ambit::model
