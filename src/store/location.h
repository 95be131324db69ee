#pragma once

#include <filesystem>
#include <memory>

#include "store/postgres/options.h"
#include "store/store.h"

namespace ambit::store {

// Where a store is: in the database if there is a URL, and otherwise in the folder.
struct Location {
  bool is_shared() const { return !database.url.empty(); }

  bool has_store() const;
  // Makes an empty store, unless there is one.
  void create() const;
  std::unique_ptr<Store> open() const;

  std::filesystem::path data{};
  postgres::Options database{};
};

}  // namespace ambit::store
