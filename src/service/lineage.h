#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>

namespace ambit::service {

// Revisions that are known to be in one history. After a restore or a failover the log uses its
// numbers again, so a lower number alone does not show that a state includes a revision.
// It forgets old ones. Safe from any thread.
class Lineage {
 public:
  static constexpr std::uint64_t kRevisions = 16'384;

  void add(std::string_view revision);
  bool has(std::string_view revision) const;

 private:
  mutable std::mutex mutex_;
  // By their numbers, modulo kRevisions.
  std::unordered_map<std::uint64_t, std::string> revisions_;
};

}  // namespace ambit::service
