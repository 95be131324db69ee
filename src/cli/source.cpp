#include "cli/source.h"

#include <fmt/format.h>

#include <stdexcept>

namespace ambit::cli {

void Source::declare(Options& options) {
  options.texts("-f,--file", "FILE", files_,
                "A YAML, JSON or JSON Lines file, or a folder of them");
  options.text("--preset", "NAME", preset_, "A built-in preset, with its sample data");
}

void Source::add_files(const std::vector<std::string>& files) {
  files_.insert(files_.end(), files.begin(), files.end());
}

documents::Suite Source::load() const {
  if (files_.empty() && preset_.empty()) {
    throw std::invalid_argument(
        "no documents were named\n  help: add `-f FILE`, or try `--preset fleet`");
  }
  return documents::load_suite(
      preset_.empty() ? std::vector<Document>() : preset_documents(preset_),
      {files_.begin(), files_.end()});
}

void print_warnings(const std::vector<Diagnostic>& warnings) {
  for (const Diagnostic& warning : warnings) fmt::print(stderr, "{}\n", warning.to_string());
}

}  // namespace ambit::cli
