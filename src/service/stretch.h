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
  Stretch() = default;
  Stretch(store::Reader& reader, store::Span lines);

  // One more edit, after the others.
  void note(model::RecordKind kind, std::string_view key, std::string_view before,
            std::string_view after);
  std::size_t size() const noexcept { return records_.size(); }

  // From the state before the lines to the one after, and back. Each throws store::Error if the
  // result is not valid.
  Snapshot replay(const Snapshot& before) const { return step(before, true); }
  Snapshot rewind(const Snapshot& after) const { return step(after, false); }
  // The state in which there is nothing but what it leaves.
  Snapshot build() &&;

  std::shared_ptr<const Tokens> replay(const std::shared_ptr<const Tokens>& before) const;

 private:
  struct Sides {
    std::string before;
    std::string after;
  };

  Snapshot step(const Snapshot& from, bool forwards) const;

  std::map<std::pair<model::RecordKind, std::string>, Sides> records_;
};

// Than to load everything afresh.
bool is_quicker_to_replay(std::uint64_t edits, const Snapshot& onto) noexcept;

// Of all the records of a store. Throws store::Error if they are not valid.
Snapshot index_records(model::Records records, model::Diagnostics& diagnostics);

// Throws store::Error if records from the store had errors.
void require_valid(const model::Diagnostics& diagnostics);

}  // namespace ambit::service
