#pragma once

#include <functional>
#include <memory>

#include "http/api.h"
#include "http/watcher.h"
#include "http/work_pool.h"

namespace ambit::http {

// Where requests go that must wait, so that they hold up no connection but their own. Each lane
// has its threads and its queue, and none can starve another.
class Backstage {
 public:
  // Both must outlive it.
  Backstage(const Api& api, service::Node& node, const Limits& limits);
  Backstage(const Backstage&) = delete;
  Backstage& operator=(const Backstage&) = delete;
  ~Backstage();

  // As Api's `catch_up`, `answer_later` and `wind_down`.
  void catch_up(std::function<void()> done) { watcher_.after_catching_up(std::move(done)); }
  void answer(const Api::Admission& admission, const Request& request, const Wait& wait,
              std::function<void(Response)> done);
  void wind_down() { watcher_.release_followers(); }

 private:
  struct Job;

  WorkPool& pool_of(Lane lane);
  void schedule(const std::shared_ptr<Job>& job, const Wait& wait);
  void run(const std::shared_ptr<Job>& job, Lane lane);

  const Api& api_;
  WorkPool writes_;
  WorkPool slow_reads_;
  WorkPool passwords_;
  WorkPool providers_;
  Watcher watcher_;
};

}  // namespace ambit::http
