#include "ambit/load.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "ambit/limits.h"
#include "documents/readers.h"
#include "documents/suite.h"
#include "documents/test_runner.h"
#include "documents/walk.h"
#include "engine/construct/build.h"

namespace ambit::documents {
namespace {

// The records of many files, merged.
class Merger {
 public:
  model::Diagnostics& diagnostics() { return diagnostics_; }

  void add(const Fields& document) {
    read_types(document["types"].or_absent_if_null(), records_.types);
    read_roles(document["roles"].or_absent_if_null(), records_.roles);
    read_facts(document, records_.facts);
    read_tests(document["tests"].or_absent_if_null(), tests_);
  }

  Suite finish() {
    const std::size_t facts = std::max({records_.facts.entities.size(),
                                        records_.facts.grants.size(), records_.facts.rules.size()});
    if (facts > limits::kRecords) {
      diagnostics_.error({},
                         "there are more than " + std::to_string(limits::kRecords) +
                             " records of one kind, the limit",
                         "divide the tenants among several instances");
      throw LoadError(diagnostics_.sorted());
    }
    const Snapshot snapshot(engine::build(records_, diagnostics_));
    if (diagnostics_.failed()) throw LoadError(diagnostics_.sorted());
    for (const TestCase& test : tests_) warn_if_vacuous(snapshot, test, diagnostics_);
    records_ = {};
#ifdef __GLIBC__
    // The records took several times the memory of the indexes, and glibc would keep it.
    if (facts > kManyFacts) static_cast<void>(malloc_trim(0));
#endif
    return {{snapshot, diagnostics_.sorted()}, std::move(tests_)};
  }

 private:
  static constexpr std::size_t kManyFacts = 1000;

  model::Diagnostics diagnostics_;
  model::Records records_;
  std::vector<TestCase> tests_;
};

}  // namespace

Suite load_suite(const std::vector<Document>& documents,
                 const std::vector<std::filesystem::path>& paths) {
  Merger merger;
  walk_documents(documents, paths, merger.diagnostics(),
                 [&](const Fields& document) { merger.add(document); });
  return merger.finish();
}

}  // namespace ambit::documents

namespace ambit {

Loaded load_documents(const std::vector<Document>& documents) {
  return documents::load_suite(documents, {}).loaded;
}

Loaded load_files(const std::vector<std::filesystem::path>& paths) {
  return documents::load_suite({}, paths).loaded;
}

}  // namespace ambit
