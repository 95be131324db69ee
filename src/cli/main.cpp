#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <stdexcept>
#include <tuple>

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
    Entry{"import", "Load documents or CSV into a store, all or nothing", import_command},
    Entry{"export", "Print a store's model and facts", export_command},
    Entry{"change", "Apply a change, which may delete too, to a store", change_command},
    Entry{"token create", "Print a new bearer token for a principal", token_create_command},
    Entry{"token list", "List bearer tokens, without their secrets", token_list_command},
    Entry{"token revoke", "End bearer tokens", token_revoke_command},
    Entry{"account recover", "Print a link that sets a person's password", account_recover_command},
    Entry{"account connect", "Let a provider's identity sign in as a person",
          account_connect_command},
    Entry{"emergency list", "List requests for emergency access", emergency_list_command},
    Entry{"emergency open", "Open one without waiting", emergency_open_command},
    Entry{"emergency end", "End one, waiting or open", emergency_end_command},
    Entry{"audit list", "Print who changed what and when, newest first", audit_list_command},
    Entry{"audit verify", "Check that a store's log and records were not tampered with",
          audit_verify_command},
    Entry{"audit prune", "Remove the old part of a store's log", audit_prune_command},
    Entry{"backup", "Copy a store into one file, also while it is served", backup_command},
    Entry{"restore", "Verify a backup, and make a store of it", restore_command},
    Entry{"migrate", "Copy a folder's store, whole, into PostgreSQL", migrate_command},
};

void print_usage(std::FILE* stream) {
  fmt::print(stream,
             "Ambit: access control for IoT fleets and multi-tenant platforms.\n\n"
             "Usage: ambit COMMAND [OPTIONS]\n\n");
  for (const Entry& entry : kCommands) fmt::print(stream, "  {:17}{}\n", entry.name, entry.summary);
  fmt::print(stream,
             "\nEach takes --help and --json. The exit status is 0 for success or allowed, 1 for\n"
             "denied, a failed test or a failed verification, and 2 for bad input or an error.\n");
}

// The commands whose first of two words is this.
std::vector<std::string_view> family_of(const std::string& word) {
  std::vector<std::string_view> names;
  for (const Entry& entry : kCommands) {
    if (entry.name.starts_with(word + " ")) names.push_back(entry.name);
  }
  return names;
}

const Entry& find_command(const std::string& name) {
  if (const std::vector<std::string_view> family = family_of(name); !family.empty()) {
    throw std::invalid_argument(fmt::format("{} needs a second word\n  help: write `{}`",
                                            model::quote(name), fmt::join(family, "` or `")));
  }
  model::Suggestion suggestion(name);
  for (const Entry& entry : kCommands) {
    if (entry.name == name) return entry;
    suggestion.consider(entry.name);
  }
  throw std::invalid_argument(fmt::format("there is no command {}\n  help: {}", model::quote(name),
                                          suggestion.help_or_list("the command comes first")));
}

Exit dispatch(std::vector<std::string> arguments) {
  if (arguments.size() >= 2 && arguments[0] == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  if (arguments.empty()) {
    print_usage(stderr);
    return Exit::kBadInput;
  }
  std::string name = arguments.front();
  if (arguments.size() >= 2 && !family_of(name).empty()) {
    arguments.erase(arguments.begin());
    if (!arguments[0].starts_with('-')) name += " " + arguments[0];
    if (arguments[0] == "--help" || arguments[0] == "-h") name = "help";
  }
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
  // A limit on the size of files is then an error like a full disk, and not the program's end.
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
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
