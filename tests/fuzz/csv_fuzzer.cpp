#include <algorithm>
#include <string>
#include <vector>

#include "ambit/load.h"
#include "documents/csv/reader.h"
#include "documents/csv/writer.h"
#include "fuzz_target.h"
#include "model/record_text.h"
#include "model/text.h"

namespace {

namespace csv = ambit::documents::csv;
namespace model = ambit::model;

const ambit::engine::State& stored() {
  static const ambit::Snapshot snapshot = ambit::load_documents({{"model.yaml", R"(
types:
  user: {principal: true, attrs: {email: string, level: number, armed: bool, tags: list}}
roles: {viewer: {}}
entities: [{id: user:ana, active: false, attrs: {level: 1}}]
grants: [{to: user:ana, role: viewer, until: 2030-01-01T00:00:00Z}]
)"}})
                                              .snapshot;
  return snapshot.state();
}

model::Change read(const std::string& bytes, const csv::Options& options) {
  model::Change change;
  csv::read("input.csv", bytes, stored(), options, change);
  for (const ambit::Diagnostic& diagnostic : change.diagnostics.sorted()) {
    require(!diagnostic.message.empty() && !diagnostic.help.empty(), "a diagnostic has help");
    const std::string text = diagnostic.message + diagnostic.help;
    require(model::printable(text) == text, "a diagnostic is safe to print");
  }
  return change;
}

void check_text_reads_back(const std::string& text) {
  if (model::find_invalid_utf8(text) || text.size() > ambit::limits::kTextBytes) return;
  const std::string cell = csv::write_cell(text);
  const std::size_t start = cell.starts_with('"') ? 1 : 0;
  require(cell.find_first_of("=+-@\t\r") != start, "a cell starts no formula");
  const model::Change change = read("id,name\nuser:a," + cell, {});
  require(change.put.entities.size() == 1 && change.put.entities[0].record.name == text,
          "a cell reads back");
}

std::vector<std::string> grants_in(const model::Change& change) {
  std::vector<std::string> grants;
  grants.reserve(change.put.grants.size());
  for (const auto& put : change.put.grants) grants.push_back(model::to_json(put.record));
  std::ranges::sort(grants);
  return grants;
}

void check_grants_read_back(const model::Change& change) {
  model::Facts facts;
  for (const auto& put : change.put.grants) {
    const model::GrantRecord& grant = facts.grants.emplace_back(put.record);
    // No valid grant has an empty name.
    if (model::to_json(grant).find(R"(:"")") != std::string::npos) return;
  }
  std::string text;
  csv::write_table(facts, csv::Table::kGrants, [&](std::string_view piece) { text += piece; });
  require(grants_in(read(text, {.blank = "clear"})) == grants_in(change), "grants read back");
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  check_grants_read_back(read(bytes, {}));
  read(bytes, {.encoding = "cp1250",
               .dates = "serial",
               .decimal = "comma",
               .blank = "clear",
               .type = "user"});
  check_text_reads_back(bytes);
  return 0;
}
