#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ambit/decision.h"
#include "ambit/explanation.h"
#include "ambit/filter.h"
#include "ambit/query.h"
#include "ambit/request.h"

namespace ambit {

namespace engine {
struct State;
}

// An immutable view of the model and the facts. Cheap to copy; safe from any thread.
class Snapshot {
 public:
  // Holds only the root, so it denies everything. Those in load.h make a useful one.
  Snapshot();
  explicit Snapshot(std::shared_ptr<const engine::State> state) noexcept;
  // A move copies, so that no snapshot is ever left without a state.
  Snapshot(const Snapshot&) = default;
  Snapshot& operator=(const Snapshot&) = default;
  ~Snapshot() = default;

  // Never throws or allocates: a request that cannot be judged is denied, with its reason.
  Decision check(const Request& request) const noexcept;

  // What `check` gives for each request, in order and at one moment, but faster.
  std::vector<Decision> check_batch(std::span<const Request> requests) const;

  // Complete: exactly the entities for which `check` allows.
  Listing list(const ListQuery& query) const;
  Listing who(const WhoQuery& query) const;
  // The names come in the model's order: the type's own actions, the built-in ones, then bundles.
  Listing actions(const ActionsQuery& query) const;

  // The decision of `check`, with its grounds. Throws Forbidden if the viewer may not ask. A viewer
  // who may not read the resource gets `no_grant` for any denial.
  Explanation explain(const Request& request, const std::optional<Viewer>& viewer = {}) const;
  // Throws std::invalid_argument unless it names exactly one of a subject and a resource.
  Summary summary(const SummaryQuery& query) const;
  // Throws FilterError. It holds at the query's moment: make a new one for each use.
  Filter filter(const FilterQuery& query) const;

  // For Ambit's own layers. The type is not part of the public interface.
  const engine::State& state() const noexcept { return *state_; }

 private:
  std::shared_ptr<const engine::State> state_;
};

}  // namespace ambit
