#include "http/backstage.h"

#include <deque>
#include <string>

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
};

Backstage::Backstage(const Api& api, service::Node& node, const Limits& limits)
    : api_(api),
      writes_(1, limits.waiting),
      slow_reads_(limits.slow_read_threads, limits.waiting),
      passwords_(limits.password_threads, kWaitingSignIns, /*yielding=*/true),
      providers_(kProviderThreads, kWaitingSignIns),
      watcher_(node) {}

// A job that runs may hand itself on to any other.
Backstage::~Backstage() {
  writes_.stop();
  slow_reads_.stop();
  passwords_.stop();
  providers_.stop();
}

WorkPool& Backstage::pool_of(Lane lane) {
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
  const Api::Admission& admission = job->admission;
  const auto work = [this, job, lane = wait.lane] { run(job, lane); };
  if (wait.for_change == std::chrono::seconds::zero())
    return pool.submit(admission.network.empty() ? admission.caller.ref : admission.network, work);
  job->has_waited = true;
  // One change wakes every follower, and none should find the queue full of the others.
  watcher_.after_change(*wait.revision, Watcher::Clock::now() + wait.for_change,
                        [&pool, work] { pool.submit_regardless({}, work); });
} catch (const Refusal& refusal) {
  Response response = refusal.response();
  response.headers.push_back({"Retry-After", "1"});
  job->done(std::move(response));
}

void Backstage::run(const std::shared_ptr<Job>& job, Lane lane) {
  Api::Answer answer = api_.answer(job->admission, job->request, lane, job->has_waited);
  if (const Wait* wait = std::get_if<Wait>(&answer)) return schedule(job, *wait);
  job->done(std::move(std::get<Response>(answer)));
}

}  // namespace ambit::http
