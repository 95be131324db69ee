// A host's table of one type, with every column that a mapping could name.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/state.h"
#include "naive/random.h"
#include "queries/database.h"

namespace ambit::testing {

struct Row {
  enum class Sort : std::uint8_t {
    kMirror,    // Of a stored entity, and it repeats the stored facts
    kStale,     // Of a stored entity, with other values
    kUnstored,  // Under a parent that could hold it
    kNoId,      // Its id is NULL, empty or `*`
    kNoParent,  // Its parent is NULL, and the root cannot hold it
  };

  Sort sort = Sort::kUnstored;
  std::optional<std::string> id{};
  engine::EntityId parent = engine::kNoEntity;
  // What a host would send with a check of this row.
  Properties properties{};
};

class Table {
 public:
  Table(const engine::State& state, const model::Type& type, naive::Random& random);

  // Replaces the table `host`, whose column `n` is the index in `rows`.
  void write(Database& database, Dialect dialect) const;
  Mapping full_mapping() const;
  // Whether a host that uses this mapping may have the row, by docs/filters.md.
  bool admits(const Mapping& mapping, const Row& row) const;

  std::vector<Row> rows;

 private:
  void add(Row::Sort sort, std::optional<std::string> id, engine::EntityId parent,
           naive::Random& random);
  Value::List cells(const Row& row, Dialect dialect) const;

  const engine::State& state_;
  const model::Type& type_;
  std::vector<const model::Type*> above_;
  // The model's literals and the stored values, so that conditions are often true.
  std::vector<Value> pool_;
};

}  // namespace ambit::testing
