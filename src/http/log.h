// The server's log, on standard error. Safe from any thread.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "http/message.h"

namespace ambit::http {

struct LogSettings {
  // A JSON object for each line, in place of a sentence.
  bool json = false;
  // A line for each request.
  bool requests = false;
};

// Before any other thread runs.
void configure_log(const LogSettings& settings);
// Waits for the lines of requests that are not written yet. No more may come.
void finish_log();

// Each writes one printable line.
void log_problem(std::string_view what, std::string_view cause) noexcept;
void log_notice(std::string_view what) noexcept;

// Whether a request that brings no `X-Request-ID` is given one.
bool gives_request_ids() noexcept;
std::string new_request_id();

// While it lasts, the problems of this thread name that request.
class LogScope {
 public:
  explicit LogScope(const Request& request) noexcept;
  LogScope(const LogScope&) = delete;
  LogScope& operator=(const LogScope&) = delete;
  ~LogScope();
};

// A request that was answered. It has its route's pattern, since a path or a query may be a secret.
struct Answered {
  const Request& request;
  std::string_view route;
  std::string_view caller;
  Status status;
  std::chrono::duration<double> took;
};

// It never waits: if the reader of the log falls behind, the oldest of these lines are dropped.
void log_request(const Answered& answered);
std::uint64_t dropped_log_lines();

}  // namespace ambit::http
