#include "documents/import.h"

#include <fmt/format.h>

#include <stdexcept>

#include "ambit/limits.h"
#include "cli/store_command.h"
#include "model/text.h"
#include "store/sqlite/sqlite.h"
#include "store/sqlite/staging.h"

namespace ambit::cli {
namespace {

namespace fs = std::filesystem;
namespace sqlite = store::sqlite;

class Import : public StoreCommand {
 public:
  Exit run() override {
    if (files_.empty() && preset_.empty()) {
      throw std::invalid_argument(
          "nothing was named to import\n  help: name a file, or try `--preset fleet`");
    }
    print_outcome(location().has_store() ? import_into(location()) : import_into_new_store(),
                  dry_run_);
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("FILE...", files_,
                  "Documents, folders of them, or CSV files; `-` is JSON Lines on standard input");
    options.texts("-f,--file", "FILE", files_, "The same");
    options.text("--preset", "NAME", preset_, "A built-in preset, with its sample data");
    options.flag("--dry-run", dry_run_, "Say who would gain and lose what, and change nothing");
    options.text("--encoding", "NAME", csv_.encoding, "CSV: of a file with no byte-order mark");
    options.text("--separator", "CHARACTER", csv_.separator, "CSV: one character, or `tab`");
    options.text("--dates", "ORDER", csv_.dates, "CSV: dmy, mdy or ymd");
    options.text("--time-zone", "ZONE", csv_.time_zone,
                 "CSV: of times with no offset: UTC, or as in +02:00");
    options.text("--decimal", "MARK", csv_.decimal, "CSV: point or comma");
    options.text("--blank", "WHAT", csv_.blank,
                 "CSV: what a blank cell does to a stored value: keep or clear");
    options.text("--type", "TYPE", csv_.type, "CSV: of entities whose id is not a whole ref");
    options.texts("--ignore-column", "NAME", csv_.ignore_column, "CSV: a column to pass over");
    options.flag("--verbatim", csv_.verbatim, "CSV: take text such as 1.23E+15 as it stands");
    options.footer(
        "Types and roles replace those of the same name, and facts update the fields that they\n"
        "give. Nothing is deleted: see `ambit change`. The store is created if need be.");
  }

  service::Outcome import_into(const store::Location& store, bool create = false) {
    service::Node::Settings settings = settings_for(store, progress);
    settings.create = create;
    service::Node node(settings);
    progress.report("Reading");
    std::vector<Document> given =
        preset_.empty() ? std::vector<Document>() : preset_documents(preset_);
    if (std::erase(files_, "-") > 0)
      given.push_back({"stdin.jsonl", read_standard_input(limits::kJsonLinesBytes)});
    model::Change change = documents::read_import(given, {files_.begin(), files_.end()},
                                                  node.current()->snapshot.state(), csv_);
    change.dry_run = dry_run_;
    // A plan passes on only the warnings that have a line.
    std::vector<Diagnostic> on_files = change.diagnostics.sorted();
    std::erase_if(on_files, [](const Diagnostic& warning) { return warning.line > 0; });
    service::Outcome outcome = make_change(node, std::move(change));
    outcome.warnings.insert(outcome.warnings.begin(), on_files.begin(), on_files.end());
    return outcome;
  }

  // In a folder, the store gets its name only once it is whole.
  service::Outcome import_into_new_store() {
    const store::Location store = location();
    if (store.is_shared() && !dry_run_) return import_into(store, true);
    sqlite::Staging staging(
        sqlite::file_in(store.is_shared() ? fs::temp_directory_path() : store.data));
    service::Outcome outcome = import_into({staging.folder()}, true);
    if (dry_run_ || staging.publish()) return outcome;
    throw std::runtime_error(
        fmt::format("a store appeared in {} meanwhile, so nothing was imported\n  help: run again",
                    model::quote(store.data.native())));
  }

  std::vector<std::string> files_;
  std::string preset_;
  bool dry_run_ = false;
  documents::csv::Options csv_;
};

}  // namespace

std::unique_ptr<Command> import_command() { return std::make_unique<Import>(); }

}  // namespace ambit::cli
