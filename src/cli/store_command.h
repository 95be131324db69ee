#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/progress_line.h"
#include "service/node.h"

namespace ambit::cli {

// A command that the operator runs against the store in `--data DIR`.
class StoreCommand : public Command {
 public:
  void declare(Options& options) final;

 protected:
  // Throws std::invalid_argument if it was not given.
  std::filesystem::path data() const;
  service::Node::Settings node_settings() {
    return {.data = data(), .progress = progress.listener()};
  }

  // As the operator. A refusal that points into documents is thrown as a LoadError.
  static service::Outcome make_change(service::Node& node, model::Change change);
  // With a dry run, its preview too.
  void print_outcome(const service::Outcome& outcome, bool dry_run);

  ProgressLine progress;

 private:
  virtual void declare_more(Options& options) = 0;

  std::string data_;
};

// All of it, or else std::invalid_argument.
std::string read_standard_input(std::size_t limit);

// Throws std::invalid_argument, which says what `the command needs`, unless there is exactly one.
const std::string& only_word(const std::vector<std::string>& words, std::string_view needs);

}  // namespace ambit::cli
