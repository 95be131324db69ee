#include "cli/command.h"
#include "cli/output.h"
#include "cli/page_options.h"
#include "cli/query_options.h"

namespace ambit::cli {
namespace {

class Who : public Command {
 public:
  void declare(Options& options) override {
    query_.declare(options, {"TYPE", "ACTION", "RESOURCE"}, "As in: user read device:pump-1");
    options.text("--matching", "TEXT", matching_,
                 "Only those whose name or id has this text, in any case");
    page_.declare(options);
  }

  Exit run() override {
    const Snapshot snapshot = query_.load();
    const WhoQuery query{query_.word(0), query_.word(1), query_.word(2),
                         query_.given(), matching_,      page_.page()};
    const Listing listing = snapshot.who(query);
    page_.print(listing, "ids", json);
    if (!listing.ids.empty()) return Exit::kSuccess;
    print_hint(engine::hint_on_type(snapshot.state(), query.type));
    print_hint(engine::hint_on_resource(snapshot.state(), query.resource, query.action,
                                        query.given.resource_properties));
    return Exit::kSuccess;
  }

 private:
  QueryOptions query_;
  PageOptions page_;
  std::string matching_;
};

}  // namespace

std::unique_ptr<Command> who_command() { return std::make_unique<Who>(); }

}  // namespace ambit::cli
