#include "cli/source.h"

#include <fmt/format.h>

#include <stdexcept>

#include "cli/progress_line.h"
#include "service/node.h"

namespace ambit::cli {

void Source::declare(Options& options) {
  options.texts("-f,--file", "FILE", files_,
                "A YAML, JSON or JSON Lines file, or a folder of them");
  options.text("--preset", "NAME", preset_, "A built-in preset, with its sample data");
  options.text("--data", "DIR", data_, "The folder of a store, in place of documents");
}

void Source::add_files(const std::vector<std::string>& files) {
  files_.insert(files_.end(), files.begin(), files.end());
}

const std::string& Source::data() const {
  if (data_.empty() || (files_.empty() && preset_.empty())) return data_;
  throw std::invalid_argument(
      "--data cannot go with documents\n  help: name one or the other; `ambit import` loads "
      "documents into a store");
}

Snapshot Source::load_as_of(Time time) const {
  if (data().empty())
    throw std::invalid_argument("only a store has a past\n  help: --as-of goes with --data DIR");
  ProgressLine progress;
  return service::Node({.data = data_, .rewind_edits = SIZE_MAX, .progress = progress.listener()})
      .as_of(time, {});
}

documents::Suite Source::load() const {
  if (!data().empty()) {
    ProgressLine progress;
    const service::Node node({.data = data_, .progress = progress.listener()});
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
