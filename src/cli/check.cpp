#include <fmt/format.h>

#include "cli/command.h"
#include "cli/output.h"
#include "cli/query_options.h"

namespace ambit::cli {
namespace {

class Check : public Command {
 public:
  void declare(Options& options) override {
    query_.declare(options, {"SUBJECT", "ACTION", "RESOURCE"},
                   "The subject and the resource are refs, such as user:ana and device:pump-1");
    options.footer("Prints `allow`, or `deny` and the reason.");
  }

  Exit run() override {
    const Snapshot snapshot = query_.load();
    const Request request{query_.word(0), query_.word(1), query_.word(2), query_.given()};
    const Decision decision = snapshot.check(request);
    if (json) {
      print_json({{"decision", decision.allowed()}, {"reason", decision.code()}});
    } else {
      fmt::print("{}\n", describe(decision));
    }
    if (decision.allowed()) return Exit::kSuccess;
    print_hints(snapshot, request);
    return Exit::kDenied;
  }

 private:
  QueryOptions query_;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<Check>(); }

}  // namespace ambit::cli
