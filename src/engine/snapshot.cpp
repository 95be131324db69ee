#include "ambit/snapshot.h"

#include "engine/construct/build.h"
#include "engine/decide/decide.h"
#include "engine/query/queries.h"

namespace ambit {
namespace {

// The engine's only link to the world outside.
Time now() noexcept {
  return std::chrono::time_point_cast<Time::duration>(std::chrono::system_clock::now());
}

std::shared_ptr<const engine::State> empty_state() {
  static const std::shared_ptr<const engine::State> state = [] {
    model::Diagnostics diagnostics;
    return engine::build({}, diagnostics);
  }();
  return state;
}

}  // namespace

Snapshot::Snapshot() : state_(empty_state()) {}

Snapshot::Snapshot(std::shared_ptr<const engine::State> state) noexcept
    : state_(std::move(state)) {}

Decision Snapshot::check(const Request& request) const noexcept {
  return engine::check(*state_, request, now);
}

std::vector<Decision> Snapshot::check_batch(std::span<const Request> requests) const {
  std::vector<Decision> decisions(requests.size());
  engine::check_batch(*state_, requests, now, decisions);
  return decisions;
}

Listing Snapshot::list(const ListQuery& query) const { return engine::list(*state_, query, now); }

Listing Snapshot::who(const WhoQuery& query) const { return engine::who(*state_, query, now); }

Listing Snapshot::actions(const ActionsQuery& query) const {
  return engine::actions(*state_, query, now);
}

Explanation Snapshot::explain(const Request& request, const std::optional<Viewer>& viewer) const {
  return engine::explain(*state_, request, viewer, now);
}

Summary Snapshot::summary(const SummaryQuery& query) const {
  return engine::summarise(*state_, query, now);
}

Filter Snapshot::filter(const FilterQuery& query) const {
  return engine::filter(*state_, query, now);
}

}  // namespace ambit
