#include <fmt/format.h>

#include <stdexcept>

#include "cli/output.h"
#include "cli/store_command.h"
#include "cli/verdict.h"
#include "model/text.h"
#include "store/sqlite/connection.h"
#include "store/sqlite/sqlite.h"

namespace ambit::cli {
namespace {

class VerifyAudit : public StoreCommand {
 public:
  Exit run() override {
    const store::Verdict verdict = verify(read_anchor());
    progress.finish();
    if (json) {
      print_json(to_properties(verdict));
    } else if (verdict.fault_count == 0) {
      fmt::print("verified {} and {}\n", count_of(verdict.records, "record", "records"),
                 describe(verdict.head));
    } else {
      fmt::print("{}FAILED: {}\n", list_faults(verdict),
                 count_of(verdict.fault_count, "fault", "faults"));
    }
    return verdict.fault_count == 0 ? Exit::kSuccess : Exit::kDenied;
  }

 private:
  void declare_more(Options& options) override {
    options.texts("--head", "HASH", heads_,
                  "An earlier head, which the log must still lead through");
    options.footer(
        "Keep the printed head somewhere else: whoever can write the store can also compute its\n"
        "hashes anew, and only --head shows that.");
  }

  std::optional<store::Hash> read_anchor() const {
    if (heads_.empty()) return std::nullopt;
    const std::optional<store::Hash> hash = store::parse_hash(heads_[0]);
    if (hash && heads_.size() == 1) return hash;
    throw std::invalid_argument("--head takes one hash of 64 hex digits, as this command prints");
  }

  store::Verdict verify(const std::optional<store::Hash>& anchor) {
    try {
      return store::verify(*store::sqlite::open(data())->read(), anchor, progress.listener());
    } catch (const store::sqlite::Damaged& error) {
      return {.head = {}, .fault_count = 1, .faults = {error.what()}};
    }
  }

  std::vector<std::string> heads_;
};

}  // namespace

std::unique_ptr<Command> audit_verify_command() { return std::make_unique<VerifyAudit>(); }

}  // namespace ambit::cli
