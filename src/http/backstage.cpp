#include "http/backstage.h"

#include <fmt/format.h>

#include <deque>
#include <string>

#include "http/errors.h"

namespace ambit::http {

// A request that owns its text, since its connection may be gone before it runs.
struct Backstage::Job {
  Job(const Api::Admission& admitted, const Request& original, std::function<void(Response)> then)
      : admission{.route = admitted.route, .caller = admitted.caller, .network = admitted.network},
        request{keep(original.method), keep(original.path),  {},
                keep(original.body),   keep(original.query), keep(original.peer)},
        done(std::move(then)) {
    request.headers.reserve(original.headers.size());
    for (const Request::Header& header : original.headers)
      request.headers.push_back({keep(header.name), keep(header.value)});
  }

  std::string_view keep(std::string_view text) { return texts.emplace_back(text); }

  std::deque<std::string> texts;
  // With no version, so that the caller is authenticated again on the one that answers.
  Api::Admission admission;
  Request request;
  std::function<void(Response)> done;
  bool has_waited = false;
  Watcher::Clock::time_point queued = Watcher::Clock::now();
};

Backstage::Backstage(const Api& api, Operation& operation, service::Node* node)
    : api_(api),
      operation_(operation),
      queries_(operation.settings.limits.query_threads, operation.settings.limits.waiting,
               /*yielding=*/true),
      writes_(node ? 1 : 0, operation.settings.limits.waiting),
      slow_reads_(node ? operation.settings.limits.slow_read_threads : 0,
                  operation.settings.limits.waiting),
      passwords_(node ? operation.settings.limits.password_threads : 0, kWaitingSignIns,
                 /*yielding=*/true),
      providers_(node ? kProviderThreads : 0, kWaitingSignIns) {
  if (node) watcher_.emplace(*node);
}

// A job that runs may hand itself on to any other.
Backstage::~Backstage() {
  queries_.stop();
  writes_.stop();
  slow_reads_.stop();
  passwords_.stop();
  providers_.stop();
}

void Backstage::catch_up(service::Doubt doubt, std::function<void()> done) {
  watcher_->after_catching_up(std::move(doubt), std::move(done));
}

void Backstage::wind_down() {
  if (watcher_) watcher_->release_followers();
}

WorkPool& Backstage::pool_of(Lane lane) {
  if (lane == Lane::kQueries) return queries_;
  if (lane == Lane::kPasswords) return passwords_;
  if (lane == Lane::kProviders) return providers_;
  return lane == Lane::kWrites ? writes_ : slow_reads_;
}

void Backstage::answer(const Api::Admission& admission, const Request& request, const Wait& wait,
                       std::function<void(Response)> done) {
  schedule(std::make_shared<Job>(admission, request, std::move(done)), wait);
}

void Backstage::schedule(const std::shared_ptr<Job>& job, const Wait& wait) try {
  WorkPool& pool = pool_of(wait.lane);
  const auto work = [this, job, lane = wait.lane] { run(job, lane); };
  if (wait.for_change == std::chrono::seconds::zero())
    return pool.submit(job->admission.sender(), work);
  job->has_waited = true;
  // One change wakes every follower, and none should find the queue full of the others.
  watcher_->after_change(*wait.revision, Watcher::Clock::now() + wait.for_change,
                         [&pool, work] { pool.submit_regardless({}, work); });
} catch (const Refusal& refusal) {
  shed(*job, refusal);
}

void Backstage::shed(const Job& job, const Refusal& refusal) {
  operation_.metrics.count_shed();
  job.done(retry_soon(refusal));
}

void Backstage::run(const std::shared_ptr<Job>& job, Lane lane) {
  if (const auto limit = operation_.settings.limits.queue_time;
      !job->has_waited && Watcher::Clock::now() - job->queued > limit) {
    return shed(*job,
                {Status::kUnavailable, "too_busy",
                 fmt::format("The request did not get its turn within {} ms.", limit.count())});
  }
  Api::Answer answer = api_.answer(job->admission, job->request, lane, job->has_waited);
  if (const Wait* wait = std::get_if<Wait>(&answer)) return schedule(job, *wait);
  job->done(std::move(std::get<Response>(answer)));
}

}  // namespace ambit::http
