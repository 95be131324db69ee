// The tables, in the schema `ambit`.
#pragma once

#include <cstddef>
#include <cstdint>

#include "store/postgres/connection.h"

namespace ambit::store::postgres {

// An index takes no more than 2,700 bytes of a key. So `ambit.slot` indexes one that is longer than
// this by its start and its hash.
inline constexpr std::size_t kWholeKeyBytes = 512;

bool has_tables(Connection& connection);
// Unless they are there. The connection is in a transaction.
void create_tables(Connection& connection);
// Throws Error unless this version can read it.
void require_format(std::uint64_t format);

}  // namespace ambit::store::postgres
