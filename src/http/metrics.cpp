#include "http/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <vector>

#include "http/log.h"
#include "service/decision_log.h"
#include "service/node.h"
#include "service/revision.h"

namespace ambit::http {
namespace {

using prometheus::Counter;
using prometheus::Histogram;
using prometheus::MetricFamily;
using prometheus::MetricType;

constexpr std::array kLatencyBounds{0.000025, 0.0001, 0.00025, 0.001, 0.0025, 0.01,
                                    0.025,    0.1,    0.25,    1.0,   2.5,    10.0};
constexpr std::size_t kStatuses = 600;

// A series appears at its first use. After that, finding it takes no lock.
template <typename Metric, typename Add>
Metric& find_or_add(std::atomic<Metric*>& known, const Add& add) {
  Metric* metric = known.load(std::memory_order_acquire);
  if (metric == nullptr) known.store(metric = &add(), std::memory_order_release);
  return *metric;
}

// For a figure that is kept elsewhere. One whose name ends in `_total` is a counter.
template <typename Number>
MetricFamily reading_of(const std::string& name, std::string help, Number value) {
  prometheus::ClientMetric metric;
  metric.gauge.value = metric.counter.value = static_cast<double>(value);
  return {name,
          std::move(help),
          name.ends_with("_total") ? MetricType::Counter : MetricType::Gauge,
          {metric}};
}

void add_node_readings(const service::Node& node, std::vector<MetricFamily>& families) {
  const service::Health health = node.health();
  families.push_back(reading_of("ambit_lag_seconds",
                                "Time since the node last knew that it had every change",
                                std::chrono::duration<double>(health.lag).count()));
  families.push_back(reading_of("ambit_revision", "The number of the node's last change",
                                service::entry_of(node.current()->revision).value_or(0)));
  families.push_back(
      reading_of("ambit_store_errors_total", "Failed uses of the store", health.store_errors));
  families.push_back(reading_of("ambit_store_reloads_total",
                                "Times that the node loaded everything again", health.reloads));
}

void add_process_readings(std::vector<MetricFamily>& families) {
  long size = 0;
  if (long resident = 0; std::ifstream("/proc/self/statm") >> size >> resident) {
    families.push_back(reading_of("process_resident_memory_bytes", "Resident memory",
                                  resident * sysconf(_SC_PAGESIZE)));
  }
  std::error_code error;
  const std::filesystem::directory_iterator files("/proc/self/fd", error);
  if (!error)
    families.push_back(reading_of("process_open_fds", "Open files", std::distance(files, {})));
}

}  // namespace

struct Metrics::Series {
  struct OfRoute {
    std::atomic<Histogram*> latency = nullptr;
    std::array<std::atomic<Counter*>, kStatuses> by_status{};
  };

  explicit Series(std::span<const Route> all) : routes(all), of_routes(all.size() + 1) {}

  prometheus::Family<Counter>& counters(const std::string& name, const std::string& help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
  }

  std::span<const Route> routes;
  // The last is for requests that have no route.
  std::vector<OfRoute> of_routes;
  prometheus::Registry registry;
  prometheus::Family<Counter>& requests = counters("ambit_http_requests_total", "Replies");
  prometheus::Family<Histogram>& latency = prometheus::BuildHistogram()
                                               .Name("ambit_http_request_duration_seconds")
                                               .Help("From a request's first byte to its reply")
                                               .Register(registry);
  prometheus::Family<Counter>& decisions = counters("ambit_decisions_total", "Evaluations");
  Counter& allowed = decisions.Add({{"decision", "allow"}});
  Counter& denied = decisions.Add({{"decision", "deny"}});
  Counter& rate_limited =
      counters("ambit_rate_limited_total", "Requests past their caller's rate").Add({});
  Counter& shed = counters("ambit_shed_total", "Requests that a queue turned away").Add({});
};

Metrics::Metrics(std::span<const Route> routes) : series_(std::make_unique<Series>(routes)) {}

Metrics::~Metrics() = default;

void Metrics::count_request(const Route* route, Status status, std::chrono::duration<double> took) {
  Series::OfRoute& own =
      route ? series_->of_routes.at(static_cast<std::size_t>(route - series_->routes.data()))
            : series_->of_routes.back();
  const auto labels = [&]() -> prometheus::Labels {
    return {{"method", std::string(route ? route->method : kNoRoute)},
            {"route", std::string(route ? route->path : kNoRoute)}};
  };
  find_or_add(own.latency, [&]() -> Histogram& {
    return series_->latency.Add(
        labels(), Histogram::BucketBoundaries(kLatencyBounds.begin(), kLatencyBounds.end()));
  }).Observe(took.count());
  const auto number = static_cast<std::size_t>(status);
  find_or_add(own.by_status.at(number), [&]() -> Counter& {
    prometheus::Labels all = labels();
    all.emplace("status", std::to_string(number));
    return series_->requests.Add(all);
  }).Increment();
}

void Metrics::count_decision(bool allowed) {
  (allowed ? series_->allowed : series_->denied).Increment();
}

void Metrics::count_rate_limited() { series_->rate_limited.Increment(); }

void Metrics::count_shed() { series_->shed.Increment(); }

std::string Metrics::text(const Call& call, bool is_ready) const {
  std::vector<MetricFamily> families = series_->registry.Collect();
  families.push_back(reading_of("ambit_ready", "Whether /readyz succeeds", is_ready));
  families.push_back(reading_of("ambit_log_dropped_total", "Lines of requests that were not logged",
                                dropped_log_lines()));
  if (call.decision_log) {
    families.push_back(reading_of("ambit_decision_log_dropped_total",
                                  "Decisions that were not logged", call.decision_log->dropped()));
  }
  if (call.node) add_node_readings(*call.node, families);
  add_process_readings(families);
  return prometheus::TextSerializer().Serialize(families);
}

}  // namespace ambit::http
