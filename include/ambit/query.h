#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/request.h"

namespace ambit {

// Results come in the byte order of their ids, so the last id of a page is all that the next one
// needs. It holds on any snapshot, whatever has changed since.
struct Page {
  // Only ids after this one.
  std::string_view after{};
  std::size_t limit = std::numeric_limits<std::size_t>::max();
  // Also count the results of all pages.
  bool total = false;
};

// On which stored entities of `type` may `subject` do `action`?
struct ListQuery {
  Ref subject{};
  std::string_view action{};
  std::string_view type{};
  Circumstances given{};
  // Only those beneath this entity. If it is not stored, there are none.
  std::optional<Ref> within{};
  // Only the direct children of `within`, or of the root.
  bool direct = false;
  // Only those whose name or id contains this text, ignoring case.
  std::string_view matching{};
  Page page{};
};

// Which stored principals of `type` may do `action` to `resource`?
struct WhoQuery {
  std::string_view type{};
  std::string_view action{};
  Ref resource{};
  Circumstances given{};
  // As in ListQuery.
  std::string_view matching{};
  Page page{};
};

// Which actions and bundles may `subject` do to `resource`?
struct ActionsQuery {
  Ref subject{};
  Ref resource{};
  Circumstances given{};
  Page page{};
};

struct Listing {
  // Each once.
  std::vector<std::string> ids{};
  // There is at least one result after this page.
  bool more = false;
  // If the query asked for it.
  std::optional<std::size_t> total{};
};

}  // namespace ambit
