#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>

#include "engine/state.h"
#include "model/edit.h"

namespace ambit::testing {

// The records as a store would keep them: from edits alone, and with no help from the engine.
class Ledger {
 public:
  explicit Ledger(const engine::State& state);

  // Each gives what is wrong, or nothing. First: an edit whose `before` is not what is here.
  std::optional<std::string> enter(std::span<const model::Edit> edits);
  // Between `state` and one loaded afresh from here: in a record, an index, or an answer.
  std::optional<std::string> difference_from(const engine::State& state) const;

  std::string json_lines() const;

 private:
  std::map<std::pair<model::RecordKind, std::string>, std::string> records_;
};

}  // namespace ambit::testing
