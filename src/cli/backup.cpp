#include <fmt/format.h>

#include "cli/output.h"
#include "cli/store_command.h"
#include "cli/verdict.h"
#include "model/text.h"
#include "store/transfer.h"

namespace ambit::cli {
namespace {

class Backup : public StoreCommand {
 public:
  Exit run() override {
    const std::string& file = only_word(files_, "one file to write");
    const store::Head head = store::back_up(location(), file, force_, progress.listener());
    progress.finish();
    if (json) {
      Properties fields = to_properties(head);
      fields.set("file", file);
      print_json(fields);
    } else {
      fmt::print("wrote {} with {}\n", model::printable(file), describe(head));
    }
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("FILE", files_, "Where to write it");
    options.flag("--force", force_, "Replace the file if it exists");
  }

  std::vector<std::string> files_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> backup_command() { return std::make_unique<Backup>(); }

}  // namespace ambit::cli
