#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "ambit/snapshot.h"
#include "http/api_key.h"
#include "http/message.h"
#include "http/operation.h"
#include "http/proxies.h"
#include "http/route.h"

namespace ambit::http {

class Backstage;

// Takes requests to their routes, and lets through only those whom a route names.
// It is safe from any thread.
class Api {
 public:
  struct Admission {
    // Whose share of queues and of the rate it counts against.
    const std::string& sender() const { return network.empty() ? caller.ref : network; }

    // Null if the request is refused.
    const Route* route = nullptr;
    Response refusal{};
    // Its token or revision may be newer than this node: `catch_up`, and admit it again.
    bool must_catch_up = false;
    // With a store: who calls, as of that version.
    std::shared_ptr<const service::Version> version{};
    admin::Caller caller{};
    const service::TokenInfo* credential = nullptr;
    // Of a visitor, who has no ref to share a queue by.
    std::string network{};
    // It has the metrics key.
    bool is_monitor = false;
    // The route that it asked for, if there is one, even if it is refused.
    const Route* asked = nullptr;
  };
  enum class Freshness : std::uint8_t { kMayLag, kCaughtUp };
  using Answer = std::variant<Response, Wait>;

  // Each throws std::logic_error if a route has no handler, or two have one method and path. The
  // log, if there is one, and the accounts must outlive it.
  // A read-only decision point, for those who have the key. Without settings it has no threads, and
  // answers queries at once.
  Api(std::vector<Route> routes, const Snapshot& snapshot, ApiKey key, std::string public_url,
      service::DecisionLog* decision_log = nullptr,
      const std::optional<Operation::Settings>& settings = {});
  // For the principals of a store, who have tokens and sessions.
  Api(std::vector<Route> routes, accounts::Accounts& accounts, const Operation::Settings& settings,
      Proxies proxies, std::string public_url, service::DecisionLog* decision_log = nullptr);
  Api(const Api&) = delete;
  Api& operator=(const Api&) = delete;
  // Waits for the handlers that run, and drops the requests that wait.
  ~Api();

  // Judges a request by its head, so that a stranger's body need never be kept.
  Admission admit(const Request& head, Freshness freshness = Freshness::kMayLag) const;
  // For a request that was admitted. It never waits: a Wait is for `answer_later`. Whatever else
  // the handler throws becomes an error.
  Answer answer(const Admission& admission, const Request& request, Lane lane = Lane::kQuick,
                bool has_waited = false) const;

  // Each calls `done` once, on any thread and perhaps at once. The request is copied.
  void catch_up(const Request& head, std::function<void()> done) const;
  void answer_later(const Admission& admission, const Request& request, const Wait& wait,
                    std::function<void(Response)> done) const;
  // For the metrics and the log, once for each reply.
  void report(const Admission& admission, const Request& request, Status status,
              std::chrono::duration<double> took) const;

  // From now on it is not ready, and serves all the same.
  void drain() const { operation_->is_draining = true; }
  bool is_draining() const { return operation_->is_draining; }
  // Answers those who wait for a change, now and from now on.
  void wind_down() const;

 private:
  void check_routes() const;
  Response refuse_unrouted(const Request& head) const;
  Admission admit_to(const Route& route, const Request& head, Freshness freshness) const;
  Admission admit_key(const Route& route, const Request& head) const;
  Admission admit_token(const Route& route, const Request& head, Freshness freshness) const;
  Admission admit_visitor(const Route& route, const Request& head) const;
  Admission authenticate(const Route& route, const Request& head) const;

  std::vector<Route> routes_;
  std::string public_url_;
  service::DecisionLog* decision_log_;
  std::unique_ptr<Operation> operation_;
  // Without a store.
  Snapshot snapshot_;
  std::optional<ApiKey> key_;
  // With one.
  service::Node* node_ = nullptr;
  accounts::Accounts* accounts_ = nullptr;
  Proxies proxies_;
  // The threads come last, to end first.
  std::unique_ptr<Backstage> backstage_;
};

}  // namespace ambit::http
