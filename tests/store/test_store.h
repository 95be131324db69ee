#pragma once

#include "service/node.h"
#include "store/folder.h"
#include "store/location.h"

namespace ambit::testing {

// A new, empty store, which goes with this object. Under scripts/with_postgres.py it is in a
// database of its own, and otherwise in the folder.
class TestStore {
 public:
  TestStore();
  TestStore(const TestStore&) = delete;
  TestStore& operator=(const TestStore&) = delete;
  ~TestStore();

  // With the store's place filled in.
  service::Node::Settings settings(service::Node::Settings others = {}) const;

  Folder folder;
  store::Location location;

 private:
  std::string database_;
};

}  // namespace ambit::testing
