#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ambit/snapshot.h"
#include "http/api_key.h"
#include "http/message.h"
#include "http/route.h"

namespace ambit::http {

// Takes requests to their routes, and lets through only those whom a route names.
// It never changes, and is safe from any thread.
class Api {
 public:
  struct Admission {
    // Null if the request is refused.
    const Route* route = nullptr;
    Response refusal{};
  };

  // Throws std::logic_error if a route has no handler, or two have one method and path.
  Api(std::vector<Route> routes, const Snapshot& snapshot, ApiKey key, std::string public_url);

  // Judges a request by its head, so that a stranger's body need never be kept.
  Admission admit(const Request& head) const;
  // For a request that was admitted to `route`. Whatever the handler throws becomes an error.
  Response answer(const Route& route, const Request& request) const;

 private:
  Response refuse_unrouted(const Request& head) const;
  std::optional<Response> refuse_caller(const Route& route, const Request& head) const;

  std::vector<Route> routes_;
  Snapshot snapshot_;
  ApiKey key_;
  std::string public_url_;
};

}  // namespace ambit::http
