#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string_view>

#include "ambit/decision.h"
#include "ambit/request.h"

namespace ambit::service {

// Appends decisions to a file as JSON Lines, from a thread of its own. Safe from any thread.
class DecisionLog {
 public:
  static constexpr std::size_t kQueueBytes = std::size_t{8} << 20;

  // What is known of a decision beyond its request. An empty field is left out.
  struct Origin {
    std::string_view caller{};
    std::string_view revision{};
    std::string_view request_id{};
  };

  // Throws std::system_error if the file cannot be opened.
  explicit DecisionLog(const std::filesystem::path& file, std::size_t queue_bytes = kQueueBytes);
  DecisionLog(const DecisionLog&) = delete;
  DecisionLog& operator=(const DecisionLog&) = delete;
  // Writes what is queued, unless the file takes nothing for a second.
  ~DecisionLog();

  // Never waits for the file: a decision that the queue has no room for is dropped.
  void record(const Request& request, const Decision& decision, const Origin& origin) noexcept;

  // The decisions that found the queue full, or that the file did not take. The file says so too.
  std::uint64_t dropped() const noexcept;

 private:
  class Core;
  std::unique_ptr<Core> core_;
};

}  // namespace ambit::service
