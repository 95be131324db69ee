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
// For a follower that checks tokens itself.
LogPage read_changes_with_hashes(store::Reader& reader, std::string_view after, std::size_t limit);

// Throws admin::Refusal unless the log goes on from that revision. `from` is the line of its entry
// at which to go on, if any.
store::Link find_place(store::Reader& reader, std::string_view revision, std::uint64_t from = 0);
[[noreturn]] void refuse_cursor();

// Takes the hash out of an edit of a token.
void hide_hash(model::Edit& edit);

}  // namespace ambit::service
