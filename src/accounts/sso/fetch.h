#pragma once

#include <stdexcept>
#include <string>

#include "service/json_record.h"

namespace ambit::accounts::sso {

// Why a sign-on did not work. It holds no secret, and is for the logs.
class Rejection : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The provider could not be reached, or gave nonsense.
class Outage : public Rejection {
 public:
  using Rejection::Rejection;
};

struct Fetch {
  std::string url{};
  // With one, it is a POST.
  std::string form{};
  // Of Basic authentication, or else a bearer token.
  std::string user{};
  std::string secret{};
};

// The JSON object of a 200. It follows no redirect, and takes at most 10 s and 1 MiB.
service::JsonRecord fetch(const Fetch& request);

}  // namespace ambit::accounts::sso
