#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <string_view>

#include "service/replica.h"

namespace ambit::service {

// Gives the facts as they were, by undoing what the log has since. Safe from any thread.
class History {
 public:
  explicit History(std::size_t most_edits) : most_edits_(most_edits) {}

  // As Node::as_of. `reader` was opened after `present` was taken.
  Snapshot as_of(store::Reader& reader, const Standing& present, Time time, std::string_view scope);

 private:
  struct Past {
    store::Link link;
    Snapshot snapshot;
  };

  Snapshot rewind(store::Reader& reader, const Standing& present, const store::Entry& last);

  std::size_t most_edits_;
  std::mutex mutex_;
  // The pages of one list ask for the same moment.
  std::optional<Past> recent_;
};

}  // namespace ambit::service
