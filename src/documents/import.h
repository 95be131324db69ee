#pragma once

#include <filesystem>
#include <vector>

#include "ambit/load.h"
#include "documents/csv/reader.h"
#include "model/change.h"

namespace ambit::documents {

// The change that puts all that the documents and the CSV files among `paths` hold. Types and roles
// replace those that exist, facts give only the fields that they state, and tests are ignored.
// Throws LoadError if the form of any is wrong.
model::Change read_import(const std::vector<Document>& documents,
                          const std::vector<std::filesystem::path>& paths,
                          const engine::State& stored, const csv::Options& csv_options);

}  // namespace ambit::documents
