#include "cli/command.h"
#include "cli/output.h"
#include "cli/page_options.h"
#include "cli/query_options.h"

namespace ambit::cli {
namespace {

class Actions : public Command {
 public:
  void declare(Options& options) override {
    query_.declare(options, {"SUBJECT", "RESOURCE"}, "As in: user:ana device:pump-1");
  }

  Exit run() override {
    const Snapshot snapshot = query_.load();
    const ActionsQuery query{query_.word(0), query_.word(1), query_.given()};
    const Listing listing = snapshot.actions(query);
    PageOptions().print(listing, "actions", json);
    if (listing.ids.empty())
      print_hints(snapshot, {query.subject, "read", query.resource, query.given});
    return Exit::kSuccess;
  }

 private:
  QueryOptions query_;
};

}  // namespace

std::unique_ptr<Command> actions_command() { return std::make_unique<Actions>(); }

}  // namespace ambit::cli
