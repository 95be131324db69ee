#include <fmt/format.h>

#include "cli/command.h"
#include "cli/output.h"
#include "cli/source.h"
#include "engine/state.h"

namespace ambit::cli {
namespace {

class Validate : public Command {
 public:
  void declare(Options& options) override {
    source_.declare(options);
    options.words("FILE...", files_, "Files or folders, which are merged");
    options.flag("--strict", strict_, "Exit with 2 on warnings too");
  }

  Exit run() override {
    source_.add_files(files_);
    const documents::Suite suite = source_.load();
    const std::vector<Diagnostic>& warnings = suite.loaded.warnings;
    const engine::State& state = suite.loaded.snapshot.state();
    // The platform and its root are not counted: they are there with no document.
    const std::size_t types = state.schema->types().size() - 1;
    const std::size_t entities = state.entities.size() - 1;
    const std::size_t grants = state.grants.directory().size();
    const std::size_t rules = state.rules.directory().size();
    if (json) {
      print_json({{"valid", true},
                  {"types", types},
                  {"roles", state.roles->size()},
                  {"entities", entities},
                  {"grants", grants},
                  {"rules", rules},
                  {"tests", suite.tests.size()},
                  {"diagnostics", to_values(warnings)}});
    } else {
      print_warnings(warnings);
      fmt::print(
          "valid{}: {}, {}, {}, {}, {}, {}\n",
          warnings.empty() ? "" : ", with " + count_of(warnings.size(), "warning", "warnings"),
          count_of(types, "type", "types"), count_of(state.roles->size(), "role", "roles"),
          count_of(entities, "entity", "entities"), count_of(grants, "grant", "grants"),
          count_of(rules, "rule", "rules"), count_of(suite.tests.size(), "test", "tests"));
    }
    return strict_ && !warnings.empty() ? Exit::kBadInput : Exit::kSuccess;
  }

 private:
  Source source_;
  std::vector<std::string> files_;
  bool strict_ = false;
};

}  // namespace

std::unique_ptr<Command> validate_command() { return std::make_unique<Validate>(); }

}  // namespace ambit::cli
