#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "store/store.h"

namespace ambit::store {

inline constexpr std::size_t kListedFaults = 100;

struct Verdict {
  Head head;
  std::size_t records = 0;
  std::size_t fault_count = 0;
  // The first kListedFaults of them.
  std::vector<std::string> faults;
  // Of the records.
  Hash digest{};
  // How many entries were pruned.
  std::uint64_t pruned = 0;
};

// What an earlier Verdict said, kept where those who can write the store cannot.
struct Anchor {
  Hash head{};
  // Without it, a later pruning is a fault: its seal could be over any records.
  std::optional<Hash> digest{};
};

// Holds the log to its hashes, and the head, the index and the records to the log. The chain must
// pass through `anchor`, which shows a log that was rewritten whole.
// The records that a pruned log does not account for are held to its horizon's seal.
// Damage that stops the reading is a fault too, and is not thrown.
Verdict verify(Reader& reader, const std::optional<Anchor>& anchor = {},
               const Progress& progress = {});

}  // namespace ambit::store
