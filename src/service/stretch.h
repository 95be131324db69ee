#pragma once

#include <map>
#include <memory>
#include <string>
#include <utility>

#include "ambit/snapshot.h"
#include "engine/state.h"
#include "service/tokens.h"
#include "store/store.h"

namespace ambit::service {

// What some lines of the log did in all: each record's first `before` and last `after`.
class Stretch {
 public:
  Stretch(store::Reader& reader, store::Span lines);

  // From the state before the lines to the one after, and back. Each throws store::Error if the
  // result is not valid.
  Snapshot replay(const Snapshot& before) const { return step(before, true); }
  Snapshot rewind(const Snapshot& after) const { return step(after, false); }

  std::shared_ptr<const Tokens> replay(const std::shared_ptr<const Tokens>& before) const;

 private:
  struct Sides {
    std::string before;
    std::string after;
  };

  Snapshot step(const Snapshot& from, bool forwards) const;

  std::map<std::pair<model::RecordKind, std::string>, Sides> records_;
};

// Throws store::Error if records from the store had errors.
void require_valid(const model::Diagnostics& diagnostics);

}  // namespace ambit::service
