#include "documents/import.h"

#include <algorithm>
#include <set>

#include "documents/files.h"
#include "documents/readers.h"
#include "documents/walk.h"
#include "model/text.h"

namespace ambit::documents {
namespace {

namespace fs = std::filesystem;

template <typename Record>
void put_whole(std::vector<Record>& records, std::vector<model::Put<Record>>& puts) {
  for (Record& record : records) puts.push_back({std::move(record), model::FieldSet::all()});
  records.clear();
}

// `records` were read from `list` without an error, so there is one for each item.
template <typename Record>
void put_given(const Field& list, std::deque<Record>& records,
               std::deque<model::Put<Record>>& puts) {
  for (std::size_t item = 0; item < records.size(); ++item) {
    const std::vector<Node>& pairs = list.node().children.at(item).children;
    model::FieldSet given;
    for (std::size_t i = 0; i < pairs.size(); i += 2) {
      // In a document, a key left blank is one left out.
      if (pairs[i + 1].kind != Node::Kind::kNull) given.add(pairs[i].text);
    }
    puts.push_back({std::move(records[item]), given});
  }
}

void add_document(const Fields& document, model::Records& read, model::Change& change) {
  read_types(document["types"].or_absent_if_null(), read.types);
  read_roles(document["roles"].or_absent_if_null(), read.roles);
  read_facts(document, read.facts);
  put_whole(read.types, change.put.types);
  put_whole(read.roles, change.put.roles);
  if (!change.diagnostics.failed()) {
    put_given(document["entities"], read.facts.entities, change.put.entities);
    put_given(document["grants"], read.facts.grants, change.put.grants);
    put_given(document["rules"], read.facts.rules, change.put.rules);
  }
  read.facts.entities.clear();
  read.facts.grants.clear();
  read.facts.rules.clear();
}

// A folder stands for its documents, as it does everywhere.
void warn_of_tables_in(const fs::path& folder, const std::set<fs::path>& named,
                       model::Diagnostics& diagnostics) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    std::error_code ignored;
    if (model::fold_case(model::printable(entry->path().extension().native())) != ".csv" ||
        named.contains(fs::canonical(entry->path(), ignored)))
      continue;
    diagnostics.warning({diagnostics.add_file(entry->path())}, "the file was not imported",
                        "a folder stands only for its YAML and JSON; name a CSV file itself");
  }
}

}  // namespace

model::Change read_import(const std::vector<Document>& documents,
                          const std::vector<fs::path>& paths, const engine::State& stored,
                          const csv::Options& csv_options) {
  std::vector<fs::path> tables;
  std::vector<fs::path> others;
  std::set<fs::path> seen;
  for (const fs::path& path : paths) {
    std::error_code error;
    if (!csv::is_csv(path.native()) || fs::is_directory(path, error)) {
      others.push_back(path);
    } else if (seen.insert(fs::canonical(path, error)).second || error) {
      tables.push_back(path);
    }
  }
  model::Change change;
  model::Diagnostics& diagnostics = change.diagnostics;
  model::Records read;
  walk_documents(documents, others, diagnostics,
                 [&](const Fields& document) { add_document(document, read, change); });
  for (const fs::path& path : others) warn_of_tables_in(path, seen, diagnostics);
  // The tables would be read against a model that lacks what was wrong.
  if (diagnostics.failed()) throw LoadError(diagnostics.sorted());
  for (const fs::path& path : tables) {
    if (std::optional<std::string> bytes = read_file(path, diagnostics.add_file(path), diagnostics))
      csv::read(path, std::move(*bytes), stored, csv_options, change);
  }
  if (diagnostics.failed()) throw LoadError(diagnostics.sorted());
  return change;
}

}  // namespace ambit::documents
