// Where a pruned log begins.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "store/store.h"

namespace ambit::store {

inline constexpr std::string_view kPrunedEvent = "history_pruned";

// The default is that of a log that is whole. Rows at or before it may linger, and are not read.
struct Horizon {
  // The last entry that is gone, with its last line and its time; and the last change that is gone.
  Link last{};
  std::uint64_t last_line = 0;
  Time time{};
  Link change{};
  // The log no longer accounts for every record. So this is the digest of the records as they were
  // after that line, which is at or after `last_line`.
  std::uint64_t sealed_line = 0;
  Hash seal{};

  bool operator==(const Horizon&) const = default;
};

Horizon horizon_of(Reader& reader);
void set_horizon(Writer& writer, const Horizon& horizon);
// What its event says. That ties all of it into the chain.
std::string describe(const Horizon& horizon);

}  // namespace ambit::store
