// What support tokens and emergency requests have in common: each may let one member of staff into
// one scope for some hours.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/state.h"
#include "service/transaction.h"

namespace ambit::accounts {

inline constexpr std::chrono::hours kLongestAccess{24};
// Of each kind, for one scope.
inline constexpr std::size_t kPassesPerDay = 100;
// After its end, for lists. The audit log keeps it for good.
inline constexpr std::chrono::days kPassMemory{30};

struct Pass {
  enum class Kind : std::uint8_t { kSupportToken, kEmergency };
  // kWaiting is for activation, or for an answer.
  enum class State : std::uint8_t { kWaiting, kOpen, kEnded, kRefused, kExpired };

  static std::optional<Pass> find(store::Reader& reader, Kind kind, std::string_view id);
  // Of one scope, or else of all. Newest first.
  static std::vector<Pass> all(store::Reader& reader, Kind kind,
                               const std::optional<std::string>& scope = {});
  // Those that wait or are open, of either kind.
  static std::vector<Pass> live(store::Reader& reader, Time now);
  void save(service::Transaction& transaction) const;

  void give_to(store::Reader& reader, const std::string& ref);
  // Empty if they were deleted: whoever has their id now is someone else.
  std::string present_holder(store::Reader& reader) const;
  // Whether that holder, with a second factor, has `administer`.
  bool is_held_by_staff(store::Reader& reader, const engine::State& facts, Time now) const;

  State state_at(Time now) const;
  std::string_view state_name(Time now) const;
  // Without its secrets.
  model::JsonObject json(Time now) const;

  Kind kind = Kind::kSupportToken;
  std::string id{};
  std::string scope{};
  std::string created_by{};
  Time created{};
  State state = State::kWaiting;
  // Whom it lets in. An emergency request names them from the start.
  std::string holder{};
  // For a request that waits, this is as if it opened at `opens`.
  Time expires{};

  // The entry of the log that created the holder.
  std::uint64_t holder_born = 0;

  // Of a support token: its hash, and the token itself, sealed.
  std::string hash{};
  std::string sealed{};

  // Of an emergency request.
  std::string reason{};
  std::chrono::hours hours{};
  Time opens = Time::max();
};

// Each throws admin::Refusal.

// The scope, at which the caller has `invite_support`.
engine::EntityId require_inviter(const service::Transaction& transaction,
                                 const admin::Caller& caller, const std::string& scope,
                                 std::string_view deed);
// `scope` is whose log gets the refusal, beside the platform's.
void require_administrator(const service::Transaction& transaction, const admin::Caller& caller,
                           const std::string& scope, std::string_view deed);
// The scope takes support, is not suspended, and has had few enough of that kind.
void require_room(service::Transaction& transaction, Pass::Kind kind, const std::string& scope,
                  std::chrono::hours hours);

// Those who may answer for the scope.
std::vector<std::string> inviters_of(const service::Transaction& transaction,
                                     const std::string& scope);

}  // namespace ambit::accounts
