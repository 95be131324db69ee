#pragma once

#include <chrono>

#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "service/token_info.h"
#include "store/store.h"

namespace ambit::service {

inline constexpr std::chrono::hours kSessionIdleTime{1};
// The kind of AccountRow that has a token's last use, by its id.
inline constexpr std::string_view kTokenUseRow = "token_use";

// When each token was last used. A request only notes it in memory. Safe from any thread.
class Uses {
 public:
  struct Unsaved {
    store::AccountRow row() const;
    // It keeps a session's later use on another node.
    void save(store::Writer& writer) const;

    std::string id;
    Time time{};
    bool of_session = false;
  };

  // Takes up the sessions that were in use before a restart.
  explicit Uses(store::Reader& reader);

  bool is_idle(const TokenInfo& token, Time now) const;
  // False, with nothing noted, for a session that is idle.
  bool note(const TokenInfo& token, Time now);
  // The caller saves it.
  Unsaved start(const TokenInfo& token, Time now);
  // Takes up a session's uses on other nodes.
  void learn(const TokenInfo& token, store::Reader& reader);
  std::optional<Time> last(const TokenInfo& token, store::Reader& reader) const;

  // Those that have fallen behind: a session's by a minute, and another token's by an hour, so
  // that a fleet's keys cause few writes. With `all`, by any time.
  std::vector<Unsaved> take_unsaved(Time now, bool all);

 private:
  struct Use {
    Time last{};
    Time saved{};
    bool of_session = false;
  };

  static bool is_idle(const TokenInfo& token, Time last, Time now);

  mutable std::mutex mutex_;
  std::unordered_map<std::string, Use> uses_;
  std::vector<std::string> behind_;
  Time swept_{};
};

}  // namespace ambit::service
