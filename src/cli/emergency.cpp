#include <fmt/format.h>

#include "accounts/support/emergencies.h"
#include "cli/store_command.h"
#include "model/text.h"
#include "model/whole_seconds.h"

namespace ambit::cli {
namespace {

using accounts::Pass;

std::string pass_line(const Pass& pass, Time now) {
  return fmt::format("{}  {}  {} into {} for {} h from {}  {}", pass.id, pass.state_name(now),
                     model::printable(pass.holder), model::printable(pass.scope),
                     pass.hours.count(), model::to_the_second(pass.opens),
                     model::printable(pass.reason));
}

class ListRequests : public StoreCommand {
 public:
  Exit run() override {
    service::Node node(node_settings());
    progress.finish();
    std::vector<Pass> requests;
    node.read([&](store::Reader& reader) { requests = Pass::all(reader, Pass::Kind::kEmergency); });
    if (json) {
      const auto write = [&](const Pass& pass) { return pass.json(node.now()).text(); };
      fmt::print(
          "{}\n",
          model::JsonObject().add_json("requests", model::json_array(requests, write)).text());
    } else {
      for (const Pass& pass : requests) fmt::print("{}\n", pass_line(pass, node.now()));
    }
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override { options.footer("The newest comes first."); }
};

class Answer : public StoreCommand {
 public:
  using Step = Pass (*)(service::Transaction&, const admin::Caller&, std::string_view);

  explicit Answer(Step step) : step_(step) {}

  Exit run() override {
    const std::string& id = only_word(ids_, "the id of one request");
    service::Node node(node_settings());
    const admin::Caller caller = admin::Caller::the_operator();
    Pass pass;
    node.transact(
        caller, [&](service::Transaction& transaction) { pass = step_(transaction, caller, id); });
    progress.finish();
    fmt::print("{}\n", json ? pass.json(node.now()).text() : pass_line(pass, node.now()));
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("ID", ids_, "From `ambit emergency list`");
  }

  Step step_;
  std::vector<std::string> ids_;
};

}  // namespace

std::unique_ptr<Command> emergency_list_command() { return std::make_unique<ListRequests>(); }
std::unique_ptr<Command> emergency_open_command() {
  return std::make_unique<Answer>(accounts::approve_emergency);
}
std::unique_ptr<Command> emergency_end_command() {
  return std::make_unique<Answer>(accounts::end_emergency);
}

}  // namespace ambit::cli
