#include <fmt/format.h>

#include <stdexcept>

#include "cli/command.h"
#include "cli/output.h"
#include "cli/progress_line.h"
#include "cli/store_options.h"
#include "cli/verdict.h"
#include "model/text.h"
#include "store/transfer.h"

namespace ambit::cli {
namespace {

class Migrate final : public Command {
 public:
  void declare(Options& options) override {
    stores_.declare(options, /*are_alternatives=*/false);
    options.footer(
        "Copies all of DIR's store, with its accounts and history, and leaves DIR as it is.\n"
        "Stop its server first: later changes there are not copied.");
  }

  Exit run() override {
    const store::Location stores = stores_.both();
    ProgressLine progress;
    const store::Verdict verdict =
        store::migrate(stores.data, stores.database, progress.listener());
    progress.finish();
    if (verdict.fault_count > 0) {
      throw std::runtime_error(
          fmt::format("the store fails its verification:\n{}  help: restore a "
                      "backup; nothing was copied",
                      list_faults(verdict)));
    }
    if (json) {
      print_json(to_properties(verdict));
      return Exit::kSuccess;
    }
    fmt::print("copied {} and {}\n", count_of(verdict.records, "record", "records"),
               describe(verdict.head));
    if (const std::filesystem::path key = stores.data / "secret.key"; exists(key))
      fmt::print("the nodes need the key in {} as AMBIT_SECRET_KEY\n",
                 model::printable(key.native()));
    return Exit::kSuccess;
  }

 private:
  StoreOptions stores_;
};

}  // namespace

std::unique_ptr<Command> migrate_command() { return std::make_unique<Migrate>(); }

}  // namespace ambit::cli
