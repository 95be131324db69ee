#include "ambit/load.h"

#include <array>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "documents/encoding.h"
#include "documents/files.h"
#include "documents/readers.h"
#include "documents/suite.h"
#include "documents/test_runner.h"
#include "engine/construct/build.h"

namespace ambit::documents {
namespace {

using namespace std::string_view_literals;

constexpr std::array kDocumentKeys = {"types"sv,  "roles"sv, "entities"sv,
                                      "grants"sv, "rules"sv, "tests"sv};

// The records of many files, merged.
class Merger {
 public:
  model::Diagnostics& diagnostics() { return diagnostics_; }

  void add(const std::string& name, std::uint32_t file, std::string bytes) {
    if (bytes.size() > byte_limit(name)) return report_too_large(name, file, diagnostics_);
    std::optional<std::string> text = decode(std::move(bytes), file, diagnostics_);
    if (!text) return;
    const Format format = format_of(name).value_or(Format::kYaml);
    bool empty = true;
    const DocumentSink sink = [&](const Node& root) {
      empty = false;
      add(root);
    };
    if (format == Format::kYaml) parse_yaml(*text, file, diagnostics_, sink);
    if (format == Format::kJson) parse_json(*text, file, diagnostics_, sink);
    if (format == Format::kJsonLines) parse_json_lines(*text, file, diagnostics_, sink);
    if (empty && !diagnostics_.failed()) {
      diagnostics_.warning({file}, "the file holds no document", "check that it was saved");
    }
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

  void add(const Node& root) {
    const Fields document(Field(&root, {}, diagnostics_), "a document", kDocumentKeys);
    read_types(document["types"].or_absent_if_null(), records_.types);
    read_roles(document["roles"].or_absent_if_null(), records_.roles);
    read_facts(document, records_.facts);
    read_tests(document["tests"].or_absent_if_null(), tests_);
  }

  model::Diagnostics diagnostics_;
  model::Records records_;
  std::vector<TestCase> tests_;
};

}  // namespace

Suite load_suite(const std::vector<Document>& documents,
                 const std::vector<std::filesystem::path>& paths) {
  Merger merger;
  model::Diagnostics& diagnostics = merger.diagnostics();
  for (const Document& document : documents) {
    merger.add(document.name, diagnostics.add_file(document.name), document.bytes);
  }
  bool all_read = true;
  for (const std::filesystem::path& path : find_files(paths, diagnostics)) {
    const std::uint32_t file = diagnostics.add_file(path);
    std::optional<std::string> bytes = read_file(path, file, diagnostics);
    all_read = all_read && bytes;
    if (bytes) merger.add(path, file, std::move(*bytes));
  }
  // Whatever the missing file defines would be reported as undefined.
  if (!all_read) throw LoadError(diagnostics.sorted());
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
