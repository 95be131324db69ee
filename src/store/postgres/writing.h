#pragma once

#include <cstdint>
#include <memory>

#include "store/postgres/pool.h"

namespace ambit::store::postgres {

// For a transaction that has begun, and holds its lock. Its writes are gathered, so a small change
// is one round trip. A commit that moves the head notifies the channel `ambit`, with `sender`.
std::unique_ptr<Writer> make_writer(Lease lease, const Head& head, std::uint64_t sender);

}  // namespace ambit::store::postgres
