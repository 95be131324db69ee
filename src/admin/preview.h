// Who would gain and who would lose which actions on which resources. See docs/preview.md.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "admin/caller.h"
#include "engine/state.h"
#include "model/edit.h"

namespace ambit::admin {

struct Preview {
  static constexpr std::size_t kGroups = 1000;
  static constexpr std::size_t kExamples = 5;
  static constexpr std::size_t kDeadlines = 100;

  // The first two are of the decision in the assumed context. The others are of what another
  // request, or a later one, could be allowed.
  enum class Effect : std::uint8_t { kLose, kGain, kMayLose, kMayGain };

  struct Example {
    // Empty for an unknown subject.
    std::string subject;
    // For a resource that is not stored: its parent, or else the group that it would be in.
    std::string resource;
    bool in_group = false;
  };

  // The pairs of a subject and a resource for which the effect is on exactly these actions.
  struct Group {
    Effect effect = Effect::kGain;
    // Empty for unknown subjects, who count as one.
    std::string subject_type{};
    std::string resource_type{};
    // If not, `resources` counts the places where one could stand.
    bool stored = true;
    // Sorted.
    std::vector<std::string> actions{};
    std::uint64_t subjects = 0;
    std::uint64_t resources = 0;
    std::uint64_t pairs = 0;
    std::vector<Example> examples{};
  };

  // A grant that stays, with another `until`.
  struct Deadline {
    model::GrantRecord grant;
    std::optional<Time> before;
  };

  // True too if it ran out of work before it found a change.
  bool may_change_access() const { return !groups.empty() || !deadlines.empty() || !exact; }

  // By effect, and then the largest first.
  std::vector<Group> groups;
  // The first of `deadline_count`.
  std::vector<Deadline> deadlines;
  std::size_t deadline_count = 0;
  // If not, each count is a lower bound, and groups may be missing.
  bool exact = true;
  // It covers only what the viewer may read. That says nothing of whether there is more.
  bool limited = false;
  Properties context;
};

struct PreviewOptions {
  // Of the requests that are compared.
  Properties context{{"mfa", true}};
  // The bound of work. A step is about one decision.
  std::uint64_t steps = 30'000'000;
};

// `edits` are all the records that differ between the two states. It tells `viewer` nothing of
// records that they may not see.
Preview preview(const engine::State& before, const engine::State& after,
                std::span<const model::Edit> edits, const Caller& viewer, Time now,
                const PreviewOptions& options = {});

// The records that differ between any two states, by kind and key, with no `scopes`. It reads all.
std::vector<model::Edit> edits_between(const engine::State& before, const engine::State& after);

std::string to_json(const Preview& preview);
// For a terminal. Each line ends in a newline.
std::string to_text(const Preview& preview);

}  // namespace ambit::admin
