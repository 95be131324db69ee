#pragma once

#include <chrono>
#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "admin/caller.h"
#include "ambit/snapshot.h"
#include "http/message.h"
#include "model/clock.h"

namespace ambit::service {
class DecisionLog;
class Node;
struct TokenInfo;
struct Version;
}  // namespace ambit::service

namespace ambit::accounts {
class Accounts;
}

namespace ambit::http {

struct Operation;
class Proxies;
class StaffWatch;

// Who may call a route. It is checked before the body is read.
enum class Access : std::uint8_t {
  kNobody,
  kCaller,     // A principal with a token; without a store, whoever has the key
  kPrincipal,  // A principal with a token; without a store, nobody
  kSigningIn,  // The same, or a session whose sign-in is not complete
  kVisitor,    // Anyone; without a store, nobody
  kAnyone,
};

// What a route takes. Without one, a body that is sent is not kept.
enum class Body : std::uint8_t { kNone, kJson, kForm, kCsv };

// Where a handler runs.
enum class Lane : std::uint8_t {
  kQuick,      // On a thread that serves many connections, so it must not wait
  kQueries,    // On threads that yield to the others, for work that grows with the facts
  kWrites,     // One at a time, so what it reads is still so when it writes
  kSlowReads,  // On a thread of its own
  kPasswords,  // On a few threads that yield to the others
  kProviders,  // On threads that wait for the network
};

// Thrown by a handler that cannot go on where it is. It is called again, from the start.
struct Wait : std::exception {
  Wait() = default;
  explicit Wait(Lane to, std::chrono::seconds patience = {}) : lane(to), for_change(patience) {}

  Lane lane = Lane::kSlowReads;
  // First, on no thread, until the revision is no longer the call's or this time is over.
  std::chrono::seconds for_change{};
  // The call's, which the Api fills in.
  std::shared_ptr<const std::string> revision;
};

struct Route;

// All that a handler may use. It is valid until the handler returns.
struct Call {
  // A `{name}` of the route's path, percent-decoded. Throws Refusal.
  std::string parameter(std::string_view name) const;
  // The caller, with `admin_area` set on the routes of the admin area.
  admin::Caller caller_in_area() const;
  // Goes on only in that lane.
  void move_to(Lane wanted) const {
    if (lane != wanted) throw Wait(wanted);
  }

  const Request& request;
  const Route& route;
  const Snapshot& snapshot;
  Operation& operation;
  // With no slash at its end.
  std::string_view public_url;
  std::span<const Route> routes;
  // Null if there is none.
  service::DecisionLog* decision_log = nullptr;

  // These are null without a store,
  service::Node* node = nullptr;
  accounts::Accounts* accounts = nullptr;
  const Proxies* proxies = nullptr;
  // and these also on a route that takes no credential. The caller was authenticated on that
  // version, whose snapshot is the call's.
  const service::Version* version = nullptr;
  const admin::Caller* caller = nullptr;
  const service::TokenInfo* credential = nullptr;
  StaffWatch* watch = nullptr;

  Lane lane = Lane::kQuick;
  // It has waited for a change, and must now answer.
  bool has_waited = false;
};

struct Route {
  bool is_of_admin_area() const noexcept { return path.starts_with("/v1/admin/"); }
  bool is_of_sign_in() const noexcept {
    return access == Access::kSigningIn || access == Access::kVisitor || lane == Lane::kPasswords;
  }

  // A GET route also answers HEAD.
  std::string_view method{};
  // A segment may be a `{name}`.
  std::string_view path{};
  Access access = Access::kNobody;
  Body body = Body::kNone;
  // It may throw Refusal, admin::Refusal, accounts::Failure, service::Unavailable or Wait.
  Response (*handler)(const Call&) = nullptr;
  // Without a store there are only the quick one and that of queries.
  Lane lane = Lane::kQuick;
  // The key under which the AuthZEN metadata lists it, if any.
  std::string_view advertised_as{};
  // The metrics key is let in too, also while the node is stale.
  bool is_for_monitors = false;
};

// What logs and metrics have in place of the route of a request that has none.
inline constexpr std::string_view kNoRoute = "none";

inline admin::Caller Call::caller_in_area() const {
  admin::Caller placed = *caller;
  placed.admin_area = route.is_of_admin_area();
  return placed;
}

// The clock by which a call's rights are judged.
inline Time now() noexcept { return system_time(); }

}  // namespace ambit::http
