#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "http/api.h"
#include "http/watcher.h"
#include "http/work_pool.h"

namespace ambit::http {

// Where requests go that must wait, so that they hold up no connection but their own. Each lane
// has its threads and its queue, and none can starve another.
class Backstage {
 public:
  // All must outlive it. Without a node there is only the lane of queries.
  Backstage(const Api& api, Operation& operation, service::Node* node);
  Backstage(const Backstage&) = delete;
  Backstage& operator=(const Backstage&) = delete;
  ~Backstage();

  // As Api's `catch_up`, `answer_later` and `wind_down`.
  void catch_up(service::Doubt doubt, std::function<void()> done);
  void answer(const Api::Admission& admission, const Request& request, const Wait& wait,
              std::function<void(Response)> done);
  void wind_down();

 private:
  struct Job;

  WorkPool& pool_of(Lane lane);
  void schedule(const std::shared_ptr<Job>& job, const Wait& wait);
  void run(const std::shared_ptr<Job>& job, Lane lane);
  void shed(const Job& job, const Refusal& refusal);

  const Api& api_;
  Operation& operation_;
  WorkPool queries_;
  WorkPool writes_;
  WorkPool slow_reads_;
  WorkPool passwords_;
  WorkPool providers_;
  std::optional<Watcher> watcher_;
};

}  // namespace ambit::http
