#include <fmt/format.h>
#include <unistd.h>

#include <stdexcept>

#include "cli/store_command.h"
#include "documents/csv/writer.h"
#include "engine/change/stored.h"
#include "model/record_text.h"
#include "model/text.h"
#include "store/log.h"

namespace ambit::cli {
namespace {

constexpr std::size_t kProgressStep = 4096;

class Export : public StoreCommand {
 public:
  Exit run() override {
    if (isatty(STDOUT_FILENO) != 0) progress.finish();
    tables_.empty() ? print_documents() : print_table();
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.texts("--csv", "TABLE", tables_, "Print entities, grants or memberships as CSV");
    options.footer("Prints JSON Lines that `import` reads. Tokens and the log are not exported.");
  }

  void print_documents() {
    const std::unique_ptr<store::Store> store = location().open();
    const std::unique_ptr<store::Reader> reader = store->read();
    // Nothing of a damaged store is printed, since a pipe would pass it on.
    store::read_records(*reader, [](const store::Record&) {});
    std::size_t count = 0;
    reader->records([&](const store::Record& record) {
      if (++count % kProgressStep == 0) progress.report("Exporting", count);
      if (record.kind == model::RecordKind::kToken) return;
      fmt::print("{}\n", model::document_of(record.kind, record.key, record.json));
    });
  }

  void print_table() {
    const auto table = documents::csv::table_named(tables_[0]);
    if (!table || tables_.size() > 1 || json) {
      throw std::invalid_argument(
          "--csv takes one of `entities`, `grants` and `memberships`, and does not go with --json");
    }
    const service::Node node(node_settings());
    progress.report("Exporting");
    documents::csv::write_table(engine::stored_records(node.current()->snapshot.state()).facts,
                                *table, [](std::string_view piece) { fmt::print("{}", piece); });
  }

  // A list, so that an empty value is refused and not taken for none.
  std::vector<std::string> tables_;
};

}  // namespace

std::unique_ptr<Command> export_command() { return std::make_unique<Export>(); }

}  // namespace ambit::cli
