#include "cli/source.h"

#include <fmt/format.h>

#include <stdexcept>

#include "cli/store_command.h"

namespace ambit::cli {

void Source::declare(Options& options) {
  options.texts("-f,--file", "FILE", files_,
                "A YAML, JSON or JSON Lines file, or a folder of them");
  options.text("--preset", "NAME", preset_, "A built-in preset, with its sample data");
  store_.declare(options);
}

void Source::add_files(const std::vector<std::string>& files) {
  files_.insert(files_.end(), files.begin(), files.end());
}

std::optional<store::Location> Source::location() const {
  const bool has_documents = !files_.empty() || !preset_.empty();
  if (!store_.is_given() || (has_documents && !store_.was_typed())) return std::nullopt;
  store::Location named = store_.location();
  if (!has_documents) return named;
  throw std::invalid_argument(fmt::format(
      "{} cannot go with documents\n  help: name one or the other; `ambit import` loads "
      "documents into a store",
      named.is_shared() ? "--database" : "--data"));
}

Snapshot Source::load_as_of(Time time) const {
  const std::optional<store::Location> store = location();
  if (!store) {
    throw std::invalid_argument(
        "only a store has a past\n  help: --as-of goes with --data DIR or --database URL");
  }
  ProgressLine progress;
  service::Node::Settings settings = settings_for(*store, progress);
  settings.rewind_edits = SIZE_MAX;
  return service::Node(settings).as_of(time, {});
}

documents::Suite Source::load() const {
  if (const std::optional<store::Location> store = location()) {
    ProgressLine progress;
    const service::Node node(settings_for(*store, progress));
    return {{node.current()->snapshot, {}}, {}};
  }
  if (files_.empty() && preset_.empty()) {
    throw std::invalid_argument(
        "no documents were named\n  help: add `-f FILE` or `--data DIR`, or try `--preset fleet`");
  }
  return documents::load_suite(
      preset_.empty() ? std::vector<Document>() : preset_documents(preset_),
      {files_.begin(), files_.end()});
}

void print_warnings(const std::vector<Diagnostic>& warnings) {
  for (const Diagnostic& warning : warnings) fmt::print(stderr, "{}\n", warning.to_string());
}

}  // namespace ambit::cli
