#include <fmt/format.h>

#include <stdexcept>

#include "cli/command.h"
#include "cli/output.h"
#include "cli/source.h"
#include "documents/test_runner.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

class Test : public Command {
 public:
  void declare(Options& options) override {
    source_.declare(options);
    options.words("FILE...", files_, "Files or folders with the model, the facts and the tests");
    options.flag("-v,--verbose", verbose_, "Also name the tests that pass");
  }

  Exit run() override {
    source_.add_files(files_);
    const documents::Suite suite = source_.load();
    if (!suite.tests.empty() && suite.loaded.snapshot.state().roles->size() == 0) {
      throw std::invalid_argument(
          "the documents have no `roles`, so all would be denied\n"
          "  help: name the model's file and the data too, or their folder");
    }
    print_warnings(suite.loaded.warnings);
    if (suite.tests.empty()) {
      throw std::invalid_argument(
          "the documents have no `tests`\n  help: name the file that has them too, or its folder");
    }
    std::size_t failed = 0;
    Value::List results;
    for (const documents::TestCase& test : suite.tests) {
      const std::vector<std::string> failures = documents::run_test(suite.loaded.snapshot, test);
      if (!failures.empty()) ++failed;
      if (json) {
        results.emplace_back(
            Properties{{"name", test.name},
                       {"at", test.where},
                       {"passed", failures.empty()},
                       {"failures", Value::List(failures.begin(), failures.end())}});
      } else if (verbose_ || !failures.empty()) {
        fmt::print("{}: {} {}\n", test.where, failures.empty() ? "ok" : "FAILED",
                   model::printable(test.name));
        for (const std::string& failure : failures) fmt::print("  {}\n", failure);
      }
    }
    const std::size_t passed = suite.tests.size() - failed;
    if (json) {
      print_json({{"passed", passed}, {"failed", failed}, {"tests", std::move(results)}});
    } else {
      fmt::print("{} passed, {} failed\n", passed, failed);
    }
    return failed == 0 ? Exit::kSuccess : Exit::kDenied;
  }

 private:
  Source source_;
  std::vector<std::string> files_;
  bool verbose_ = false;
};

}  // namespace

std::unique_ptr<Command> test_command() { return std::make_unique<Test>(); }

}  // namespace ambit::cli
