#pragma once

#include <chrono>
#include <memory>
#include <span>
#include <string>

#include "http/route.h"

namespace ambit::http {

// What a server counts, for Prometheus. No label comes from a caller. Safe from any thread.
class Metrics {
 public:
  // The routes must outlive it.
  explicit Metrics(std::span<const Route> routes);
  Metrics(const Metrics&) = delete;
  Metrics& operator=(const Metrics&) = delete;
  ~Metrics();

  // `route` is one of those, or null if the request had none.
  void count_request(const Route* route, Status status, std::chrono::duration<double> took);
  void count_decision(bool allowed);
  void count_rate_limited();
  void count_shed();

  // With the present state of the call's node, and of the process.
  std::string text(const Call& call, bool is_ready) const;

 private:
  struct Series;
  std::unique_ptr<Series> series_;
};

}  // namespace ambit::http
