#pragma once

#include <filesystem>
#include <vector>

#include "ambit/load.h"
#include "documents/test_case.h"

namespace ambit::documents {

// Loaded documents, with the tests that they hold.
struct Suite {
  Loaded loaded;
  std::vector<TestCase> tests;
};

// Merges and validates both kinds of input, or throws LoadError.
Suite load_suite(const std::vector<Document>& documents,
                 const std::vector<std::filesystem::path>& paths);

}  // namespace ambit::documents
