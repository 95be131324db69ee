// Reads the log in pages. These need no records in memory.
#pragma once

#include <cstddef>
#include <string_view>

#include "service/node.h"
#include "store/store.h"

namespace ambit::service {

// A page ends early once it has looked at this many rows, or holds this many bytes of records.
inline constexpr std::size_t kPageRows = 100'000;
inline constexpr std::size_t kPageBytes = std::size_t{8} << 20;

// As Node::audit and Node::changes_after.
LogPage read_audit(store::Reader& reader, const AuditQuery& query);
LogPage read_changes(store::Reader& reader, std::string_view after, std::size_t limit);

// Takes the hash out of an edit of a token.
void hide_hash(model::Edit& edit);

}  // namespace ambit::service
