#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <stdexcept>

#include "cli/command.h"
#include "cli/output.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

struct Entry {
  std::string_view name;
  const char* summary;
  std::unique_ptr<Command> (*make)();
};

constexpr std::array kCommands = {
    Entry{"init", "Write a preset's documents to start from", init_command},
    Entry{"validate", "Report everything that is wrong with documents", validate_command},
    Entry{"test", "Run the tests in documents", test_command},
    Entry{"diff", "Show who gains and loses access between two sets of documents", diff_command},
    Entry{"check", "Decide whether a subject may do an action to a resource", check_command},
    Entry{"explain", "Say why that is allowed or denied", explain_command},
    Entry{"list", "List the entities on which a subject may do an action", list_command},
    Entry{"who", "List the principals who may do an action to a resource", who_command},
    Entry{"actions", "List what a subject may do to a resource", actions_command},
    Entry{"summary", "Show all access to a resource, or of a subject, and its grounds",
          summary_command},
    Entry{"filter", "Print the SQL that selects the rows on which a subject may act",
          filter_command},
    Entry{"serve", "Answer over HTTP, as an AuthZEN decision point", serve_command},
};

void print_usage(std::FILE* stream) {
  fmt::print(stream,
             "Ambit: access control for IoT fleets and multi-tenant platforms.\n\n"
             "Usage: ambit COMMAND [OPTIONS]\n\n");
  for (const Entry& entry : kCommands) fmt::print(stream, "  {:10}{}\n", entry.name, entry.summary);
  fmt::print(stream,
             "\nEach takes --help and --json. The exit status is 0 for success or allowed, 1 for\n"
             "denied or a failed test, and 2 for bad input or an error.\n");
}

const Entry& find_command(std::string_view name) {
  model::Suggestion suggestion(name);
  for (const Entry& entry : kCommands) {
    if (entry.name == name) return entry;
    suggestion.consider(entry.name);
  }
  throw std::invalid_argument(fmt::format("there is no command {}\n  help: {}", model::quote(name),
                                          suggestion.help_or_list("the command comes first")));
}

Exit dispatch(std::vector<std::string> arguments) {
  if (arguments.size() == 2 && arguments[0] == "help") arguments = {arguments[1], "--help"};
  if (arguments.empty()) {
    print_usage(stderr);
    return Exit::kBadInput;
  }
  const std::string name = arguments.front();
  if (name == "help" || name == "--help" || name == "-h") {
    print_usage(stdout);
    return Exit::kSuccess;
  }
  if (name == "--version") {
    fmt::print("ambit {}\n", AMBIT_VERSION);
    return Exit::kSuccess;
  }
  const Entry& entry = find_command(name);
  const std::unique_ptr<Command> command = entry.make();
  arguments.erase(arguments.begin());
  const bool go_on =
      parse_options("ambit " + name, entry.summary, arguments, [&](Options& options) {
        command->declare(options);
        options.flag("--json", command->json, "Print JSON");
      });
  return go_on ? command->run() : Exit::kSuccess;
}

void report(const LoadError& error, bool json) {
  const auto errors = static_cast<std::size_t>(
      std::ranges::count(error.diagnostics(), Severity::kError, &Diagnostic::severity));
  const std::string summary = "the documents have " + count_of(errors, "error", "errors");
  if (json) {
    print_json(
        {{"valid", false}, {"error", summary}, {"diagnostics", to_values(error.diagnostics())}});
  } else {
    fmt::print(stderr, "{}\nambit: {}\n", error.what(), summary);
  }
}

Exit run(const std::vector<std::string>& arguments) {
  const bool json = std::ranges::count(arguments, "--json") > 0;
  try {
    const Exit exit = dispatch(arguments);
    // An answer that was not written whole is no answer.
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return exit;
    fmt::print(stderr, "ambit: the output cannot be written\n");
  } catch (const LoadError& error) {
    report(error, json);
  } catch (const std::exception& error) {
    if (json) print_json({{"error", error.what()}});
    fmt::print(stderr, "ambit: {}\n", error.what());
  }
  return Exit::kBadInput;
}

}  // namespace
}  // namespace ambit::cli

int main(int argc, char** argv) try {
  return static_cast<int>(ambit::cli::run({argv + 1, argv + argc}));
} catch (...) {
  // Reporting an error has failed too.
  return static_cast<int>(ambit::cli::Exit::kBadInput);
}
