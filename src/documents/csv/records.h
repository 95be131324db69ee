// From rows to the records of a change.
#pragma once

#include "documents/csv/header.h"
#include "documents/csv/values.h"

namespace ambit::documents::csv {

// It views its arguments.
class RecordReader {
 public:
  RecordReader(const Header& header, const Types& types, const Options& options,
               const Settings& settings, const engine::State& stored, model::Change& change);

  // Show it every row before reading any.
  void survey(const Row& row);
  // A row with an error adds no record.
  void read(const Row& row);
  void finish() { values_.finish(); }

 private:
  // Null if the header lacks it.
  const Cell* cell(const Row& row, std::string_view field);
  const Cell& cell(const Row& row, std::size_t column);
  bool is_remark(const Row& row) const;
  void check_unnamed(const Row& row);
  model::Text required(const Row& row, std::string_view field);
  // Whether a blank cell is to be given, as its default.
  bool clears(const Cell& blank, std::string_view name, bool has_stored_value);

  // The id as a ref. `typed` is set if the `type` column gave its type.
  std::string ref_in(const Row& row, bool& typed);
  model::Put<model::EntityRecord> read_entity(const Row& row);
  void refuse_type(const model::Text& ref, const Cell* stated);
  void read_entity_field(const Cell& cell, std::string_view field,
                         const model::EntityRecord* stored, model::Put<model::EntityRecord>& put);
  void read_attribute(const Cell& cell, const std::string& name, const model::EntityRecord* stored,
                      model::Put<model::EntityRecord>& put);
  void check_new_blank(const Cell& blank, std::string_view field, std::string_view type);
  model::Put<model::GrantRecord> read_grant(const Row& row);

  const Header& header_;
  const Types& types_;
  const Options& options_;
  const Settings& settings_;
  const engine::State& stored_;
  model::Change& change_;
  Values values_;
  // One for each column, for the cells that a row leaves blank.
  std::vector<Cell> blanks_;
  bool seen_active_ = false;
  bool seen_inactive_ = false;
};

}  // namespace ambit::documents::csv
