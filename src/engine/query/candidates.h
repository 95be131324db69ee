#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "ambit/query.h"
#include "engine/decide/function_ref.h"
#include "engine/state.h"
#include "model/text.h"

namespace ambit::engine {

// In its name or its id.
bool has_text(const State& state, EntityId id, const model::TextSearch& search);

// What is known of an entity before the decision is asked.
enum class Prospect : std::uint8_t { kDenied, kOpen, kAllowed };

// Entities of one type that may be results, merged into the order of their ids, each once.
class Candidates {
 public:
  // Takes only ids after `after`.
  Candidates(const State& state, TypeId type, std::string_view after)
      : state_(state), type_(type), after_(after) {}

  void add(EntityId id, Prospect prospect);
  void add_shelf(EntityId owner, Rosters::Shelf shelf, Prospect prospect);

  // Each consumes the candidates. `allows` is asked about those that are open.
  void take(std::string_view matching, std::size_t limit, FunctionRef<bool(EntityId)> allows,
            Listing& listing);
  std::size_t count(std::string_view matching, FunctionRef<bool(EntityId)> allows);

 private:
  struct Run {
    std::string_view head_text;
    EntityId head = kNoEntity;
    Prospect prospect = Prospect::kOpen;
    Rosters::Range rest{};
  };

  template <typename Emit>
  void merge(std::string_view matching, FunctionRef<bool(EntityId)> allows, Emit emit);
  bool advance(Run& run) const;

  const State& state_;
  TypeId type_;
  std::string_view after_;
  std::vector<Run> runs_;
};

// One page of those that `gather` adds and `allows` does not refuse.
Listing page_through(const State& state, TypeId type, const Page& page, std::string_view matching,
                     FunctionRef<void(Candidates&)> gather, FunctionRef<bool(EntityId)> allows);

// The answer to a query that names something unknown.
Listing no_results(const Page& page);

}  // namespace ambit::engine
