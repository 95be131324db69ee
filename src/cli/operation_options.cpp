#include "cli/operation_options.h"

#include <algorithm>
#include <stdexcept>
#include <thread>

#include "cli/settings.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

constexpr std::size_t kMostBodyBytes = std::size_t{1} << 30;
constexpr std::size_t kMostConnections = 1'000'000;
constexpr std::size_t kMostWaiting = 100'000;
constexpr std::size_t kMostMilliseconds = 86'400'000;
constexpr std::size_t kMostRequests = 1'000'000;
constexpr std::size_t kMostHistoryDays = 36'500;
// A node looks at the head at least ten times a second.
constexpr std::size_t kLeastStalenessMs = 500;
constexpr std::chrono::seconds kUsualStaleness{30};

}  // namespace

void OperationOptions::declare(Options& options) {
  options.text("--log-format", "FORMAT", log_format_, "Of standard error: text or json");
  options.flag("--log-requests", log_requests_, "Log a line for each request");
  options.number("--max-staleness-ms", staleness_ms_, kLeastStalenessMs, kMostMilliseconds,
                 "Time to go on answering without the store. The default is 30000 with "
                 "--database, and no end with --data");
  options.number("--history-days", history_days_, 1, kMostHistoryDays,
                 "Prune the audit log to this many days. The default keeps all");
  declare_limits(options);
}

void OperationOptions::declare_limits(Options& options) {
  options.number("--rate-limit", limits_.requests_a_second, 0, kMostRequests,
                 "Requests a second for each caller, on this node; 0 is no limit");
  options.number("--rate-burst", limits_.request_burst, 1, kMostRequests,
                 "Requests that a caller may send at once. The default is one second's");
  options.number("--max-body-bytes", limits_.body_bytes, 1, kMostBodyBytes,
                 "The largest request body");
  options.number("--max-connections", limits_.connections, 1, kMostConnections,
                 "Connections open at once");
  options.number("--max-waiting", limits_.waiting, 1, kMostWaiting,
                 "Writes under way at once, and likewise queries and slow reads");
  limits_.query_threads = std::clamp<std::size_t>(std::thread::hardware_concurrency(),
                                                  limits_.query_threads, http::kMostThreads);
  options.number("--query-threads", limits_.query_threads, 1, http::kMostThreads,
                 "Threads for searches, explanations, filters and large batches");
  options.number("--slow-read-threads", limits_.slow_read_threads, 1, http::kMostThreads,
                 "Threads for previews, history and lists of records");
  options.number("--password-threads", limits_.password_threads, 1, http::kMostThreads,
                 "Passwords hashed at once, at 19 MiB each");
  for (TimeFlag& flag : time_flags_) {
    flag.milliseconds = static_cast<std::size_t>((limits_.*flag.limit).count());
    options.number(flag.name, flag.milliseconds, flag.least, kMostMilliseconds, flag.help);
  }
}

http::Operation::Settings OperationOptions::settings() const {
  if (limits_.request_burst != 0 && limits_.requests_a_second == 0)
    throw std::invalid_argument("--rate-burst goes with --rate-limit");
  http::Operation::Settings settings{limits_};
  for (const TimeFlag& flag : time_flags_)
    settings.limits.*flag.limit = std::chrono::milliseconds(flag.milliseconds);
  try {
    if (const std::string key = environment("AMBIT_METRICS_KEY"); !key.empty())
      settings.metrics_key.emplace(key);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(std::string("AMBIT_METRICS_KEY: ") + error.what());
  }
  return settings;
}

http::LogSettings OperationOptions::log() const {
  if (log_format_ == "text" || log_format_ == "json") return {log_format_ == "json", log_requests_};
  throw std::invalid_argument("--log-format takes `text` or `json`, not " +
                              model::quote(log_format_));
}

std::optional<std::chrono::milliseconds> OperationOptions::max_staleness(
    const store::Location& store) const {
  if (staleness_ms_ != 0) return std::chrono::milliseconds(staleness_ms_);
  if (store.is_shared()) return kUsualStaleness;
  return std::nullopt;
}

std::optional<std::chrono::days> OperationOptions::history() const {
  if (history_days_ == 0) return std::nullopt;
  return std::chrono::days(history_days_);
}

}  // namespace ambit::cli
