#pragma once

#include <atomic>
#include <optional>
#include <span>

#include "http/api_key.h"
#include "http/limits.h"
#include "http/metrics.h"
#include "http/rate_limit.h"

namespace ambit::http {

// What the operator sets for a server's routes, and sees of them. Safe from any thread.
struct Operation {
  struct Settings {
    Limits limits{};
    // Reads the metrics, and does nothing else.
    std::optional<ApiKey> metrics_key{};
  };

  Operation(Settings chosen, std::span<const Route> routes)
      : settings(std::move(chosen)),
        metrics(routes),
        rate_limit(settings.limits.requests_a_second, settings.limits.request_burst) {}

  const Settings settings;
  Metrics metrics;
  RateLimit rate_limit;
  // The server was told to stop.
  std::atomic<bool> is_draining = false;
};

}  // namespace ambit::http
