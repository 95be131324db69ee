#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "model/text.h"
#include "model/type_builder.h"

namespace ambit::model {

// The records with a usable name of their own, ordered by it so that the order of files never
// matters. Reports the rest.
template <typename Record>
std::vector<const Record*> distinct_by_name(const std::vector<Record>& records, Text Record::* name,
                                            std::string_view what, Diagnostics& diagnostics) {
  std::vector<const Record*> sorted;
  for (const Record& record : records) {
    if (check_name(what, record.*name, diagnostics)) sorted.push_back(&record);
  }
  std::ranges::stable_sort(sorted, {},
                           [&](const Record* record) -> auto& { return (record->*name).value; });
  std::vector<const Record*> distinct;
  for (const Record* record : sorted) {
    const Text& own = record->*name;
    if (!distinct.empty() && (distinct.back()->*name).value == own.value) {
      diagnostics.duplicate(fmt::format("{} {}", what, quote(own.value)),
                            (distinct.back()->*name).at, own.at);
    } else {
      distinct.push_back(record);
    }
  }
  return distinct;
}

}  // namespace ambit::model
