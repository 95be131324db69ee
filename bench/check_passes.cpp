#include <boost/container_hash/hash.hpp>
#include <boost/unordered/unordered_flat_map.hpp>
#include <memory>
#include <span>
#include <stdexcept>

#include "engine/state.h"
#include "passes.h"

namespace ambit::bench {
namespace {

std::size_t all_right(std::size_t right, const Workload& workload) {
  if (right == workload.checks.size()) return right;
  throw std::runtime_error(std::to_string(workload.checks.size() - right) + " answers are wrong");
}

}  // namespace

Passes floor_passes(const Workload& workload) {
  const auto refs = std::make_shared<boost::unordered_flat_map<std::string, std::uint32_t>>();
  const engine::State& state = workload.snapshot.state();
  for (engine::EntityId id = 0; id < state.entities.size(); ++id) {
    refs->emplace(state.ref(id).to_string(), id);
  }
  const std::vector<Check>& checks = workload.checks;
  const Pass overlapped = [refs, &checks, &workload] {
    std::size_t found = 0;
    for (const Check& check : checks) {
      found += static_cast<std::size_t>(refs->at(check.subject) != refs->at(check.resource));
    }
    return all_right(found, workload);
  };
  const Pass alone = [refs, &checks, &workload] {
    std::size_t found = 0;
    // The step is always 1, but the processor cannot know that before both values are there.
    while (found < checks.size()) {
      found += 1 + ((refs->at(checks[found].subject) | refs->at(checks[found].resource)) >> 31);
    }
    return all_right(found, workload);
  };
  return {{"floor", overlapped}, {"floor_alone", alone}};
}

Pass check_pass(const Workload& workload) {
  return [&workload] {
    std::size_t right = 0;
    for (const Check& check : workload.checks) {
      const Decision decision =
          workload.snapshot.check({check.subject, check.action, check.resource});
      right += static_cast<std::size_t>(decision.allowed() == check.allowed);
    }
    return all_right(right, workload);
  };
}

Pass batch_pass(const Workload& workload) {
  return [&workload] {
    constexpr std::size_t kBatch = 1000;
    std::size_t right = 0;
    std::vector<Request> requests;
    for (std::span<const Check> rest = workload.checks; !rest.empty();) {
      const std::span<const Check> batch = rest.first(std::min(kBatch, rest.size()));
      rest = rest.subspan(batch.size());
      requests.clear();
      for (const Check& check : batch)
        requests.push_back({check.subject, check.action, check.resource});
      const std::vector<Decision> decisions = workload.snapshot.check_batch(requests);
      for (std::size_t i = 0; i < batch.size(); ++i) {
        right += static_cast<std::size_t>(decisions[i].allowed() == batch[i].allowed);
      }
    }
    return all_right(right, workload);
  };
}

}  // namespace ambit::bench
