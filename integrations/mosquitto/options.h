#pragma once

#include <chrono>
#include <span>
#include <string_view>
#include <utility>

#include "follower/feed_client.h"

namespace ambit::broker {

struct Options {
  follower::Source source;
  std::chrono::milliseconds max_staleness{30'000};
};

// From the `plugin_opt_` lines, without that prefix. Throws std::runtime_error, naming the cause.
Options read_options(std::span<const std::pair<std::string_view, std::string_view>> given);

}  // namespace ambit::broker
