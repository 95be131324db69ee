#include <fmt/format.h>

#include "ambit/limits.h"
#include "cli/store_command.h"
#include "documents/change_reader.h"
#include "documents/encoding.h"
#include "documents/files.h"

namespace ambit::cli {
namespace {

std::string read_text(const std::string& name) {
  model::Diagnostics diagnostics;
  const std::uint32_t file = diagnostics.add_file(name);
  std::optional<std::string> text = name == "-" ? read_standard_input(limits::kDocumentBytes)
                                                : documents::read_file(name, file, diagnostics);
  if (text && text->size() > documents::byte_limit(name))
    documents::report_too_large(name, file, diagnostics);
  if (!diagnostics.failed()) text = documents::decode(std::move(*text), file, diagnostics);
  if (diagnostics.failed()) throw LoadError(diagnostics.sorted());
  return std::move(*text);
}

// The reader of a change does not know which file its text came from.
std::vector<Diagnostic> in_file(std::vector<Diagnostic> diagnostics, const std::string& name) {
  for (Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.line > 0) diagnostic.file = name;
  }
  return diagnostics;
}

class ApplyChange : public StoreCommand {
 public:
  Exit run() override {
    const std::string& name = only_word(files_, "one file");
    const service::Node::Settings settings = node_settings();
    std::string text = read_text(name);
    try {
      model::Change change = documents::read_change(std::move(text));
      dry_run_ = change.dry_run = change.dry_run || dry_run_;
      service::Node node(settings);
      service::Outcome outcome = make_change(node, std::move(change));
      outcome.warnings = in_file(std::move(outcome.warnings), name);
      print_outcome(outcome, dry_run_);
    } catch (const LoadError& error) {
      throw LoadError(in_file(error.diagnostics(), name));
    }
    return Exit::kSuccess;
  }

 private:
  void declare_more(Options& options) override {
    options.words("FILE", files_, "JSON, as for POST /v1/changes; `-` is standard input");
    options.flag("--dry-run", dry_run_, "Say who would gain and lose what, and change nothing");
    options.footer(R"(As in: {"delete": {"entities": ["device:pump-1"]}})");
  }

  std::vector<std::string> files_;
  bool dry_run_ = false;
};

}  // namespace

std::unique_ptr<Command> change_command() { return std::make_unique<ApplyChange>(); }

}  // namespace ambit::cli
