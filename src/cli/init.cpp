#include <fmt/format.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <system_error>

#include "ambit/load.h"
#include "cli/command.h"
#include "cli/output.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

namespace fs = std::filesystem;

// The comment on the first line of its model.
std::string summary_of(std::string_view preset) {
  for (const Document& document : preset_documents(preset)) {
    if (document.name == "model.yaml")
      return document.bytes.substr(2, document.bytes.find('\n') - 2);
  }
  return {};
}

void write(const fs::path& path, const std::string& bytes) {
  std::ofstream file(path, std::ios::binary);
  file << bytes;
  file.close();
  if (file) return;
  throw std::system_error(errno, std::generic_category(),
                          model::quote(path.native()) + " cannot be written");
}

class Init : public Command {
 public:
  void declare(Options& options) override {
    options.words("[PRESET [FOLDER]]", words_,
                  "The preset (default: fleet), and where to write it (default: here)");
    options.flag("--list", list_, "Name the presets, and write nothing");
    options.flag("--force", force_, "Replace files that exist");
  }

  Exit run() override {
    if (words_.size() > 2) {
      throw std::invalid_argument("init takes a preset and a folder\n  help: see --help");
    }
    list_
        ? list()
        : write_preset(words_.empty() ? "fleet" : words_[0], words_.size() == 2 ? words_[1] : ".");
    return Exit::kSuccess;
  }

 private:
  void list() const {
    Value::List presets;
    for (const std::string_view name : preset_names()) {
      presets.emplace_back(Properties{{"name", name}, {"summary", summary_of(name)}});
      if (!json) fmt::print("{:12}{}\n", name, summary_of(name));
    }
    if (json) print_json({{"presets", std::move(presets)}});
  }

  void write_preset(const std::string& preset, const fs::path& folder) const {
    const std::vector<Document> documents = preset_documents(preset);
    std::error_code error;
    for (const Document& document : documents) {
      if (force_ || !fs::exists(fs::symlink_status(folder / document.name, error))) continue;
      throw std::invalid_argument(fmt::format(
          "{} exists, so nothing was written\n  help: name another folder, or add --force",
          model::quote((folder / document.name).native())));
    }
    fs::create_directories(folder, error);
    if (error) throw std::system_error(error, model::quote(folder.native()) + " cannot be created");
    Value::List files;
    for (const Document& document : documents) {
      const fs::path path = (folder / document.name).lexically_normal();
      write(path, document.bytes);
      files.emplace_back(path.native());
      if (!json) fmt::print("wrote {}\n", model::printable(path.native()));
    }
    if (json) return print_json({{"preset", preset}, {"files", std::move(files)}});
    fmt::print("Next: edit them, and run `ambit test {}`\n", model::printable(folder.native()));
  }

  std::vector<std::string> words_;
  bool list_ = false;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> init_command() { return std::make_unique<Init>(); }

}  // namespace ambit::cli
