#pragma once

#include <memory>
#include <vector>

#include "ambit/filter.h"

namespace ambit::testing {

// A real database. PostgreSQL is the one that scripts/with_postgres.py starts.
class Database {
 public:
  static std::unique_ptr<Database> open(Dialect dialect);
  virtual ~Database() = default;

  // The first column of the result, as whole numbers. Throws std::runtime_error.
  virtual std::vector<int> run(const Sql& statement) = 0;
};

}  // namespace ambit::testing
