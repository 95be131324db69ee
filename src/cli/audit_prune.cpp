#include <fmt/format.h>

#include <stdexcept>

#include "accounts/support/pass.h"
#include "cli/output.h"
#include "cli/store_command.h"
#include "model/clock.h"
#include "store/prune.h"

namespace ambit::cli {
namespace {

class PruneAudit : public StoreCommand {
 public:
  Exit run() override {
    const Time now = system_time();
    const std::optional<Time> before = parse_time(before_);
    // Ending support access looks through that much of the log for the grants that it made.
    if (!before || *before > now - accounts::kLongestAccess) {
      throw std::invalid_argument(
          "--before takes an RFC 3339 time at least 24 hours ago, such as 2020-01-31T12:00:00Z");
    }
    const store::Pruned pruned =
        store::prune(*location().open(), {*before, now}, progress.listener());
    progress.finish();
    const std::uint64_t first = pruned.horizon.last.entry + 1;
    if (json) {
      print_json({{"removed", pruned.entries}, {"first_entry", first}});
    } else {
      fmt::print("removed {}; the log begins at entry {}\n",
                 count_of(pruned.entries, "entry", "entries"), first);
    }
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.text("--before", "TIME", before_, "Entries from before this time go, for good");
    options.footer("No fact changes. To keep those entries elsewhere, first run `ambit backup`.");
  }

  std::string before_;
};

}  // namespace

std::unique_ptr<Command> audit_prune_command() { return std::make_unique<PruneAudit>(); }

}  // namespace ambit::cli
