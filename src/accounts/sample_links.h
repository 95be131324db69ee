// One-time links that sign in as the people of a preset's sample, for trying the console.
#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/snapshot.h"

namespace ambit::accounts {

// They are only in memory, so they end with the server. Safe from any thread.
class SampleLinks {
 public:
  struct Link {
    std::string principal;
    // Or else their ref.
    std::string name;
    std::string token;
  };

  // One for each active person of the sample whom the store holds in the same place.
  std::vector<Link> issue(const Snapshot& sample, const Snapshot& stored);
  // Its principal. It then works no more.
  std::optional<std::string> take(std::string_view token);

 private:
  std::mutex mutex_;
  std::map<std::string, std::string> principals_by_hash_;
};

}  // namespace ambit::accounts
