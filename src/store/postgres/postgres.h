// The store that many nodes share: the schema `ambit` of a PostgreSQL database.
#pragma once

#include <memory>

#include "store/postgres/options.h"
#include "store/store.h"

namespace ambit::store::postgres {

// Each throws Error if the database cannot be reached.
bool has_store(const Options& options);
// Makes an empty store, unless there is one.
void create(const Options& options);
// Throws Error, with advice, unless `has_store`.
std::unique_ptr<Store> open(const Options& options);

}  // namespace ambit::store::postgres
