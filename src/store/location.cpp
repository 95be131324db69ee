#include "store/location.h"

#include "store/postgres/postgres.h"
#include "store/sqlite/sqlite.h"

namespace ambit::store {

bool Location::has_store() const {
  return is_shared() ? postgres::has_store(database) : sqlite::has_store(data);
}

void Location::create() const { is_shared() ? postgres::create(database) : sqlite::create(data); }

std::unique_ptr<Store> Location::open() const {
  return is_shared() ? postgres::open(database) : sqlite::open(data);
}

}  // namespace ambit::store
