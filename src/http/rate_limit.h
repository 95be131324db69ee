#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "http/message.h"
#include "service/shares.h"

namespace ambit::http {

// How many requests each caller may send to this server. Safe from any thread.
class RateLimit {
 public:
  // A rate of 0 is no limit. A burst of 0 is one second's requests.
  RateLimit(std::size_t per_second, std::size_t burst);

  // A refusal if the caller has none left.
  std::optional<Refusal> take(const std::string& caller);

 private:
  // Callers are spread over several, so that threads seldom wait for each other.
  struct Shard {
    std::mutex mutex;
    std::optional<service::Shares> shares;
  };

  std::size_t per_second_;
  std::vector<Shard> shards_;
};

}  // namespace ambit::http
