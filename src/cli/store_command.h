#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/progress_line.h"
#include "cli/store_options.h"
#include "service/node.h"

namespace ambit::cli {

// The progress line must outlive the node.
service::Node::Settings settings_for(const store::Location& location, ProgressLine& progress);

// A command that the operator runs against a store.
class StoreCommand : public Command {
 public:
  void declare(Options& options) final;

 protected:
  // Throws std::invalid_argument if it was not given.
  store::Location location() const { return store_.location(); }
  service::Node::Settings node_settings() { return settings_for(location(), progress); }

  // As the operator. A refusal that points into documents is thrown as a LoadError.
  static service::Outcome make_change(service::Node& node, model::Change change);
  // With a dry run, its preview too.
  void print_outcome(const service::Outcome& outcome, bool dry_run);

  ProgressLine progress;

 private:
  virtual void declare_more(Options& options) = 0;

  StoreOptions store_;
};

// All of it, or else std::invalid_argument.
std::string read_standard_input(std::size_t limit);

// Throws std::invalid_argument, which says what `the command needs`, unless there is exactly one.
const std::string& only_word(const std::vector<std::string>& words, std::string_view needs);

}  // namespace ambit::cli
