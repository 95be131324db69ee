#include <fmt/format.h>

#include <stdexcept>

#include "cli/output.h"
#include "cli/store_command.h"
#include "cli/verdict.h"
#include "model/text.h"
#include "store/sqlite/connection.h"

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
      if (verdict.pruned > 0)
        fmt::print("the log was pruned, and begins at entry {}\n", verdict.pruned + 1);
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
    options.texts("--digest", "HASH", digests_,
                  "The `digest` that --json printed with that head; needed after a pruning");
    options.footer(
        "Keep the printed head somewhere else: whoever can write the store can also compute its\n"
        "hashes anew, and only --head shows that.");
  }

  static std::optional<store::Hash> read_hash(std::string_view option,
                                              const std::vector<std::string>& given) {
    if (given.empty()) return std::nullopt;
    const std::optional<store::Hash> hash = store::parse_hash(given[0]);
    if (hash && given.size() == 1) return hash;
    throw std::invalid_argument(
        fmt::format("{} takes one hash of 64 hex digits, as this command prints", option));
  }

  std::optional<store::Anchor> read_anchor() const {
    const std::optional<store::Hash> digest = read_hash("--digest", digests_);
    if (const std::optional<store::Hash> head = read_hash("--head", heads_))
      return {{*head, digest}};
    if (digest) throw std::invalid_argument("--digest goes with --head");
    return std::nullopt;
  }

  store::Verdict verify(const std::optional<store::Anchor>& anchor) {
    try {
      return store::verify(*location().open()->read(), anchor, progress.listener());
    } catch (const store::sqlite::Damaged& error) {
      return {.head = {}, .fault_count = 1, .faults = {error.what()}};
    }
  }

  std::vector<std::string> heads_;
  std::vector<std::string> digests_;
};

}  // namespace

std::unique_ptr<Command> audit_verify_command() { return std::make_unique<VerifyAudit>(); }

}  // namespace ambit::cli
