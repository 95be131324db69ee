#include "cli/command.h"
#include "cli/output.h"
#include "cli/page_options.h"
#include "cli/query_options.h"

namespace ambit::cli {
namespace {

class List : public Command {
 public:
  void declare(Options& options) override {
    query_.declare(options, {"SUBJECT", "ACTION", "TYPE"}, "As in: user:ana read device");
    options.texts("--within", "REF", within_, "Only those beneath this entity");
    options.flag("--direct", direct_, "Only its direct children, or the root's");
    options.text("--matching", "TEXT", matching_,
                 "Only those whose name or id has this text, in any case");
    page_.declare(options);
  }

  Exit run() override {
    if (within_.size() > 1)
      throw std::invalid_argument("--within takes one entity\n  help: ask once for each");
    const Snapshot snapshot = query_.load();
    ListQuery query{query_.word(0), query_.word(1), query_.word(2), query_.given(), {},
                    direct_,        matching_,      page_.page()};
    if (!within_.empty()) {
      require_ref(within_[0], "--within");
      query.within = within_[0];
      print_hint(engine::hint_on_entity(snapshot.state(), within_[0]));
    }
    const Listing listing = snapshot.list(query);
    page_.print(listing, "ids", json);
    if (!listing.ids.empty()) return Exit::kSuccess;
    print_hint(engine::hint_on_subject(snapshot.state(), query.subject));
    print_hint(engine::hint_on_action(snapshot.state(), query.type, query.action));
    print_hint(engine::hint_on_listing(snapshot.state(), query.type));
    return Exit::kSuccess;
  }

 private:
  QueryOptions query_;
  PageOptions page_;
  // A list, so that an empty value is refused and not taken for none.
  std::vector<std::string> within_;
  bool direct_ = false;
  std::string matching_;
};

}  // namespace

std::unique_ptr<Command> list_command() { return std::make_unique<List>(); }

}  // namespace ambit::cli
