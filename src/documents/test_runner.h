#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "ambit/snapshot.h"
#include "documents/test_case.h"

namespace ambit::documents {

// A sentence for each expectation that does not hold. Empty if the test passes.
std::vector<std::string> run_test(const Snapshot& snapshot, const TestCase& test);

// Warns of a test that may pass only because a name in it is unknown.
void warn_if_vacuous(const Snapshot& snapshot, const TestCase& test,
                     model::Diagnostics& diagnostics);

}  // namespace ambit::documents
