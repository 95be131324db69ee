#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "admin/caller.h"
#include "admin/refusal.h"
#include "service/shares.h"
#include "store/store.h"

namespace ambit::service {

// Each caller has this many refusals logged at once, and earns one more each interval.
inline constexpr std::int64_t kRefusalBurst = 100;
inline constexpr std::chrono::seconds kRefusalInterval{60};
inline constexpr std::size_t kAttemptBytes = 2000;
inline constexpr std::size_t kAttemptScopeBytes = 16'384;

// Cut to kAttemptBytes.
std::string shortened(std::string_view attempt);

// Decides which refusals the log gets, and how much of each. For one thread at a time.
class RefusalLog {
 public:
  struct Draft {
    store::Entry entry;
    std::vector<std::string> scopes;
  };

  // Nothing if it is only bad input, or if the caller has had their share. The next that is logged
  // says how many were left out.
  std::optional<Draft> admit(const admin::Refusal& refusal, const admin::Caller& caller, Time now);

 private:
  Shares shares_{kRefusalBurst, kRefusalInterval};
};

}  // namespace ambit::service
