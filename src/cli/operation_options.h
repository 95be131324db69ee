#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cli/options.h"
#include "http/log.h"
#include "http/operation.h"
#include "store/location.h"

namespace ambit::cli {

// What `serve` takes about limits, logs, and how it follows its store.
class OperationOptions {
 public:
  void declare(Options& options);

  // Each throws std::invalid_argument if an option is wrong.
  http::Operation::Settings settings() const;
  http::LogSettings log() const;

  std::optional<std::chrono::milliseconds> max_staleness(const store::Location& store) const;
  std::optional<std::chrono::days> history() const;
  bool needs_store() const { return staleness_ms_ != 0 || history_days_ != 0; }

 private:
  // A flag for one of the server's deadlines.
  struct TimeFlag {
    const char* name;
    std::chrono::milliseconds http::Limits::* limit;
    const char* help;
    std::size_t least = 1;
    std::size_t milliseconds = 0;
  };

  void declare_limits(Options& options);

  http::Limits limits_;
  std::string log_format_ = "text";
  bool log_requests_ = false;
  std::size_t staleness_ms_ = 0;
  std::size_t history_days_ = 0;
  std::vector<TimeFlag> time_flags_{
      {"--handshake-timeout-ms", &http::Limits::handshake_time, "Time for a TLS handshake"},
      {"--header-timeout-ms", &http::Limits::header_time, "Time to send a request's headers"},
      {"--body-timeout-ms", &http::Limits::body_time, "Time to send a request's body"},
      {"--queue-timeout-ms", &http::Limits::queue_time, "Time for a request to wait for a thread"},
      {"--write-timeout-ms", &http::Limits::write_time, "Time to take a reply"},
      {"--idle-timeout-ms", &http::Limits::idle_time, "Time between a connection's requests"},
      {"--drain-ms", &http::Limits::drain_time, "Time to serve on, not ready, before a stop", 0},
      {"--stop-timeout-ms", &http::Limits::stop_time, "Time for requests in flight at a stop"},
  };
};

}  // namespace ambit::cli
