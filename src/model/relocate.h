#pragma once

#include "model/record_text.h"

namespace ambit::model {

// Gives every part of the record this position.
void relocate(TypeRecord& record, Position at);
void relocate(RoleRecord& record, Position at);
void relocate(EntityRecord& record, Position at);
void relocate(GrantRecord& record, Position at);
void relocate(RuleRecord& record, Position at);

// A stored record stands in no file, so a fault in it is reported under its description.
template <typename Record>
Record adopted(Record record, Diagnostics& diagnostics) {
  relocate(record, {diagnostics.add_file(describe(record))});
  return record;
}

}  // namespace ambit::model
