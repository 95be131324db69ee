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
};

// Holds the log to its hashes, and the head, the index and the records to the log. The chain must
// pass through `anchor`, a hash noted earlier, which shows a log that was rewritten whole.
// Damage that stops the reading is a fault too, and is not thrown.
Verdict verify(Reader& reader, const std::optional<Hash>& anchor = {},
               const Progress& progress = {});

}  // namespace ambit::store
