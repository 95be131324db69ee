#include <fmt/format.h>

#include <algorithm>

#include "cli/command.h"
#include "cli/output.h"
#include "cli/page_options.h"
#include "cli/query_options.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

std::string whom(const std::string& who, const std::string& holding) {
  return holding.empty() ? who : fmt::format("holders of {} at {}", holding, who);
}

std::vector<std::string> grounds_of(const ActionFinding& finding) {
  std::vector<std::string> lines;
  for (const GrantFinding& found : finding.grants) {
    const GrantRecord& grant = found.grant;
    lines.push_back(
        fmt::format("grant: {} at {}, to {}", grant.role, grant.at, whom(grant.to, grant.holding)));
  }
  for (const ScopeFinding& scope : finding.scopes) {
    const std::optional<RuleRecord>& rule = scope.winner;
    lines.push_back(!rule ? fmt::format("rule in {}: none matches", scope.scope)
                          : fmt::format("rule in {}: {} {} on {}", scope.scope,
                                        rule->allows ? "allow" : "deny",
                                        whom(rule->who, rule->holding), rule->resource));
  }
  return lines;
}

// Actions with the same grounds share a line.
void print_entry(const Summary::Entry& entry) {
  std::vector<std::pair<std::string, std::vector<std::string>>> lines;
  for (const ActionFinding& finding : entry.actions) {
    const std::vector<std::string> grounds = grounds_of(finding);
    const auto same = std::ranges::find(
        lines, grounds, [](const auto& line) -> const auto& { return line.second; });
    if (same == lines.end()) {
      lines.emplace_back((finding.decision.allowed() ? "allow " : "deny ") + finding.action,
                         grounds);
    } else {
      same->first += ", " + finding.action;
    }
  }
  fmt::print("{}\n",
             model::printable(entry.name.empty() ? entry.ref : entry.ref + "  " + entry.name));
  for (const auto& [actions, grounds] : lines) {
    fmt::print("  {}\n", model::printable(actions));
    for (const std::string& ground : grounds) fmt::print("    {}\n", model::printable(ground));
  }
}

class Summarise : public Command {
 public:
  void declare(Options& options) override {
    query_.declare(
        options, {"SIDE", "REF"},
        "`resource REF` for who may do what to it; `subject REF` for all that it may do");
    options.text("--type", "TYPE", type_, "Only entries of this type");
    page_.declare(options);
  }

  Exit run() override {
    const Snapshot snapshot = query_.load();
    const std::string& side = query_.word(0);
    if (side != "subject" && side != "resource") {
      throw std::invalid_argument(model::quote(side) +
                                  " is no side\n  help: write `subject REF` or `resource REF`");
    }
    require_ref(query_.word(1), "REF");
    SummaryQuery query{.type = type_, .given = query_.given(), .page = page_.page()};
    (side == "subject" ? query.subject : query.resource) = query_.word(1);
    const Summary summary = snapshot.summary(query);
    std::optional<model::JsonObject> results;
    if (json) {
      results.emplace().add_json(
          "results",
          model::json_array(summary.entries, [](const auto& entry) { return to_json(entry); }));
    } else {
      std::ranges::for_each(summary.entries, print_entry);
    }
    page_.finish(std::move(results), summary.entries.empty() ? "" : summary.entries.back().ref,
                 summary.more, summary.total);
    if (!summary.entries.empty()) return Exit::kSuccess;
    print_hint(engine::hint_on_entity(snapshot.state(), query_.word(1)));
    if (!type_.empty()) print_hint(engine::hint_on_type(snapshot.state(), type_));
    return Exit::kSuccess;
  }

 private:
  QueryOptions query_;
  PageOptions page_;
  std::string type_;
};

}  // namespace

std::unique_ptr<Command> summary_command() { return std::make_unique<Summarise>(); }

}  // namespace ambit::cli
