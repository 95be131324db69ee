#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "ambit/snapshot.h"
#include "http/message.h"

namespace ambit::http {

// Who may call a route. It is checked before the body is read.
enum class Access : std::uint8_t { kNobody, kKeyHolder, kAnyone };

// What a route takes. Without one, a body that is sent is not kept.
enum class Body : std::uint8_t { kNone, kJson };

struct Route;

// All that a handler may use. It is valid until the handler returns.
struct Call {
  const Request& request;
  const Snapshot& snapshot;
  // With no slash at its end.
  std::string_view public_url;
  std::span<const Route> routes;
};

struct Route {
  // A GET route also answers HEAD.
  std::string_view method{};
  std::string_view path{};
  Access access = Access::kNobody;
  Body body = Body::kNone;
  // Runs on a thread that serves many connections, so it must not wait. It may throw Refusal.
  Response (*handler)(const Call&) = nullptr;
  // The key under which the AuthZEN metadata lists it, if any.
  std::string_view advertised_as{};
};

}  // namespace ambit::http
