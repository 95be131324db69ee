#pragma once

#include <cstddef>
#include <cstdint>

namespace ambit::testing {

// While it exists, the files that SQLite opens go through it to the real disk. It must outlive
// them. For one thread.
class FaultyDisk {
 public:
  enum class Fault : std::uint8_t {
    kFull,          // Nothing is written
    kTorn,          // Half of a write is, and then there is an I/O error
    kFalseFailure,  // All is done, but an I/O error is reported
  };

  FaultyDisk();
  FaultyDisk(const FaultyDisk&) = delete;
  FaultyDisk& operator=(const FaultyDisk&) = delete;
  ~FaultyDisk();

  // Lets that many writes, syncs and truncations pass. Then one fails, or all if it is `lasting`.
  static void fail_after(std::size_t operations, Fault fault, bool lasting);
  // Returns whether anything failed.
  static bool mend();

  // Whether a write-ahead log holds something that a power cut would lose.
  static bool has_unsynced_log();
};

}  // namespace ambit::testing
