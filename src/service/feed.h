// What a follower reads to keep a copy of the facts and the tokens: every record, and then the log.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "model/edit.h"
#include "store/store.h"

namespace ambit::service {

struct FeedPage {
  // With the hashes of tokens, and without sessions.
  std::vector<model::Edit> edits;
  // Opaque, and safe in a URL.
  std::string next;
  // Empty unless the edits so far, taken in order, give the store as this page found it.
  std::string revision;
};

// From an empty `after`, it starts with the records. Each page may be read at another moment, and
// on another node. Throws admin::Refusal if the log has lost the place.
FeedPage read_feed(store::Reader& reader, std::string_view after, std::size_t limit);

}  // namespace ambit::service
