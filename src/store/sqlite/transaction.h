#pragma once

#include <functional>
#include <memory>

#include "store/sqlite/connection.h"
#include "store/store.h"

namespace ambit::store::sqlite {

// A connection on loan, which its deleter gives back.
using Lease = std::unique_ptr<Connection, std::function<void(Connection*)>>;

// The rows of store.h, in the transaction that the connection has begun.
std::unique_ptr<Writer> make_transaction(Lease connection);

}  // namespace ambit::store::sqlite
