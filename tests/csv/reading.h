#pragma once

#include <string>
#include <vector>

#include "ambit/load.h"
#include "documents/csv/reader.h"
#include "model/record_text.h"

namespace ambit::testing {

inline const Snapshot& stored() {
  static const Snapshot snapshot = load_documents({{"stored.yaml", R"(
types:
  site: {scope: true}
  user: {principal: true, parents: [platform, site]}
  team: {parents: [site], members: [user]}
  device:
    parents: [site]
    attrs: {serial_no: string, level: number, armed: bool, tags: list, type: string, name: string}
roles:
  viewer: {includes: [data], options: [data]}
  data: {}
entities:
  - {id: site:plant, ruled: [device]}
  - {id: user:old, parent: site:plant, active: false}
  - {id: user:zoë}
  - {id: device:old, parent: site:plant, attrs: {level: 3}}
grants:
  - {to: user:old, role: viewer, at: site:plant, without: [data], until: 2030-01-01T00:00:00Z}
)"}})
                                       .snapshot;
  return snapshot;
}

// One file, read.
struct Reading {
  explicit Reading(std::string bytes, const documents::csv::Options& options = {}) {
    documents::csv::read("in.csv", std::move(bytes), stored().state(), options, change);
    for (const auto& put : change.put.entities) records.push_back(model::to_json(put.record));
    for (const auto& put : change.put.grants) records.push_back(model::to_json(put.record));
    for (const auto& [group, member] : change.put.memberships) {
      records.push_back(member.value + " in " + group.value);
    }
    for (const Diagnostic& diagnostic : change.diagnostics.sorted()) {
      (diagnostic.severity == Severity::kError ? errors : warnings) +=
          diagnostic.to_string() + "\n";
    }
  }

  model::Change change;
  std::vector<std::string> records;
  std::string errors;
  std::string warnings;
};

}  // namespace ambit::testing
