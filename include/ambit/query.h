#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ambit/request.h"

namespace ambit {

// On which stored entities of `type` may `subject` do `action`?
struct ListQuery {
  Ref subject{};
  std::string_view action{};
  std::string_view type{};
  Circumstances given{};
};

// Which stored principals of `type` may do `action` to `resource`?
struct WhoQuery {
  std::string_view type{};
  std::string_view action{};
  Ref resource{};
  Circumstances given{};
};

struct Listing {
  // Each once, in byte order.
  std::vector<std::string> ids{};
};

}  // namespace ambit
