#include "ambit/snapshot.h"

#include "engine/construct/build.h"
#include "engine/decide/decide.h"
#include "engine/query/queries.h"
#include "model/clock.h"

namespace ambit {
namespace {

// The engine's only link to the world outside.
constexpr auto kClock = system_time;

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
  return engine::check(*state_, request, kClock);
}

std::vector<Decision> Snapshot::check_batch(std::span<const Request> requests) const {
  std::vector<Decision> decisions(requests.size());
  engine::check_batch(*state_, requests, kClock, decisions);
  return decisions;
}

Listing Snapshot::list(const ListQuery& query) const {
  return engine::list(*state_, query, kClock);
}

Listing Snapshot::who(const WhoQuery& query) const { return engine::who(*state_, query, kClock); }

Listing Snapshot::actions(const ActionsQuery& query) const {
  return engine::actions(*state_, query, kClock);
}

Explanation Snapshot::explain(const Request& request, const std::optional<Viewer>& viewer) const {
  return engine::explain(*state_, request, viewer, kClock);
}

Summary Snapshot::summary(const SummaryQuery& query) const {
  return engine::summarise(*state_, query, kClock);
}

Filter Snapshot::filter(const FilterQuery& query) const {
  return engine::filter(*state_, query, kClock);
}

}  // namespace ambit
