#include <fmt/format.h>

#include "cli/command.h"
#include "cli/output.h"
#include "cli/query_options.h"

namespace ambit::cli {
namespace {

class Explain : public Command {
 public:
  void declare(Options& options) override {
    query_.declare(options, {"SUBJECT", "ACTION", "RESOURCE"}, "As for check");
    options.texts("--viewer", "REF", viewers_, "Show only what this principal may see");
    options.texts("--viewer-context", "KEY=VALUE", viewer_context_,
                  "For judging the viewer's own rights");
  }

  Exit run() override {
    if (viewers_.size() > 1)
      throw std::invalid_argument("--viewer takes one principal\n  help: ask once for each");
    const Snapshot snapshot = query_.load();
    const Request request{query_.word(0), query_.word(1), query_.word(2), query_.given()};
    const Properties context = read_all(viewer_context_, "--viewer-context");
    std::optional<Viewer> viewer;
    if (!viewers_.empty()) {
      require_ref(viewers_[0], "--viewer");
      viewer = Viewer{viewers_[0], viewer_context_.empty() ? nullptr : &context};
    }
    const Explanation explanation = snapshot.explain(request, viewer);
    if (json) {
      fmt::print("{}\n", to_json(explanation));
    } else {
      fmt::print("{}\n{}\n", describe(explanation.decision),
                 fmt::join(explanation.sentences, "\n"));
    }
    if (explanation.decision.allowed()) return Exit::kSuccess;
    if (!viewer) print_hints(snapshot, request);
    return Exit::kDenied;
  }

 private:
  QueryOptions query_;
  // A list, so that an empty value is refused and not taken for none.
  std::vector<std::string> viewers_;
  std::vector<std::string> viewer_context_;
};

}  // namespace

std::unique_ptr<Command> explain_command() { return std::make_unique<Explain>(); }

}  // namespace ambit::cli
