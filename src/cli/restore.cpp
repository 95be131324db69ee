#include <fmt/format.h>

#include <stdexcept>

#include "cli/output.h"
#include "cli/store_command.h"
#include "cli/verdict.h"
#include "model/text.h"
#include "store/transfer.h"

namespace ambit::cli {
namespace {

class Restore : public StoreCommand {
 public:
  Exit run() override {
    const auto [verdict, previous] =
        store::restore(only_word(files_, "one backup"), location(), force_, progress.listener());
    progress.finish();
    if (verdict.fault_count > 0) {
      throw std::runtime_error(fmt::format(
          "the backup fails its verification:\n{}  help: try another; nothing was restored",
          list_faults(verdict)));
    }
    if (json) {
      Properties fields = to_properties(verdict);
      if (!previous.empty()) fields.set("previous", previous.native());
      print_json(fields);
      return Exit::kSuccess;
    }
    fmt::print("restored {} and {}\n", count_of(verdict.records, "record", "records"),
               describe(verdict.head));
    if (!previous.empty())
      fmt::print("the store that was there is in {}\n", model::printable(previous.native()));
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("FILE", files_, "What `ambit backup` wrote");
    options.flag(
        "--force", force_,
        "Replace the store, and keep a backup of it: in DIR, or for a database beside FILE");
    options.footer("Access and tokens that were revoked since the backup work again.");
  }

  std::vector<std::string> files_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> restore_command() { return std::make_unique<Restore>(); }

}  // namespace ambit::cli
