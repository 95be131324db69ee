#include <fmt/format.h>

#include <chrono>
#include <stdexcept>

#include "admin/preview.h"
#include "ambit/load.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/source.h"
#include "documents/argument.h"
#include "model/clock.h"
#include "model/json_writer.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

std::string json_of(const model::Edit& edit) {
  return model::JsonObject()
      .add("kind", model::kind_name(edit.kind))
      .add("key", edit.key)
      .add_json("before", edit.before.empty() ? "null" : edit.before)
      .add_json("after", edit.after.empty() ? "null" : edit.after)
      .text();
}

void print_edit(const model::Edit& edit) {
  // The text of a type or a role does not hold its name.
  const bool named = edit.kind == model::RecordKind::kType || edit.kind == model::RecordKind::kRole;
  const std::string title = fmt::format("{}{}{}", model::kind_name(edit.kind), named ? " " : "",
                                        named ? model::printable(edit.key) : "");
  if (!edit.before.empty()) fmt::print("- {} {}\n", title, model::printable(edit.before));
  if (!edit.after.empty()) fmt::print("+ {} {}\n", title, model::printable(edit.after));
}

class Diff : public Command {
 public:
  void declare(Options& options) override {
    options.words("OLD NEW", words_, "Each is a file or a folder of documents");
    options.texts("-f,--file", "FILE", common_, "A file or folder that belongs to both sides");
    options.texts("--old", "FILE", old_, "Instead of OLD, and as often as need be");
    options.texts("--new", "FILE", new_, "Instead of NEW, and as often as need be");
    options.texts("--context", "KEY=VALUE", context_, "Adds to the context, which has mfa=true");
    options.text("--time", "TIME", time_,
                 "When grants must be live (RFC 3339); the default is now");
    options.number("--steps", steps_, 1, kMostSteps,
                   "The bound of work, in about one decision each");
    options.flag("--exit-code", exit_code_, "Exit with 1 if access changes, or may");
  }

  Exit run() override {
    if (words_.size() == 2 && old_.empty() && new_.empty()) {
      old_ = {words_[0]};
      new_ = {words_[1]};
    } else if (!words_.empty() || old_.empty() || new_.empty()) {
      throw std::invalid_argument(
          "name the two sets of documents\n"
          "  help: write `ambit diff OLD NEW`, or give each file with --old or --new");
    }
    const Time now = moment();
    const admin::PreviewOptions options = preview_options();
    const Loaded before = load(old_);
    const Loaded after = load(new_);
    const std::vector<model::Edit> edits =
        admin::edits_between(before.snapshot.state(), after.snapshot.state());
    const admin::Preview preview =
        admin::preview(before.snapshot.state(), after.snapshot.state(), edits,
                       admin::Caller::the_operator(), now, options);
    if (json) {
      fmt::print("{}\n", model::JsonObject()
                             .add_json("records", model::json_array(edits, json_of))
                             .add("changes_access", preview.may_change_access())
                             .add_json("preview", admin::to_json(preview))
                             .add("diagnostics", to_values(after.warnings))
                             .text());
    } else {
      print_warnings(after.warnings);
      for (const model::Edit& edit : edits) print_edit(edit);
      fmt::print("{}.\n\n{}", count_of(edits.size(), "record differs", "records differ"),
                 admin::to_text(preview));
    }
    return exit_code_ && preview.may_change_access() ? Exit::kDenied : Exit::kSuccess;
  }

 private:
  static constexpr std::size_t kMostSteps = 1'000'000'000'000;

  Loaded load(const std::vector<std::string>& own) const {
    std::vector<std::filesystem::path> paths(common_.begin(), common_.end());
    paths.insert(paths.end(), own.begin(), own.end());
    return load_files(paths);
  }

  Time moment() const {
    if (time_.empty()) return system_time();
    if (const std::optional<Time> time = parse_time(time_)) return *time;
    throw std::invalid_argument(fmt::format(
        "--time takes an RFC 3339 time, as in 2030-01-31T12:00:00Z, not {}", model::quote(time_)));
  }

  admin::PreviewOptions preview_options() const {
    admin::PreviewOptions options{.steps = steps_};
    for (const std::string& text : context_) {
      const Properties more = documents::read_properties(text, "--context");
      for (const auto& [name, value] : more.entries()) options.context.set(name, value);
    }
    return options;
  }

  std::vector<std::string> words_;
  std::vector<std::string> common_;
  std::vector<std::string> old_;
  std::vector<std::string> new_;
  std::vector<std::string> context_;
  std::string time_;
  std::size_t steps_ = admin::PreviewOptions().steps;
  bool exit_code_ = false;
};

}  // namespace

std::unique_ptr<Command> diff_command() { return std::make_unique<Diff>(); }

}  // namespace ambit::cli
