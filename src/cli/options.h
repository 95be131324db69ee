#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "cli/settings.h"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace ambit::cli {

// Declares what one command takes. It keeps CLI11, which is slow to compile, in one file.
// `names` is as in `-f,--file`. Each target must outlive the parse; what it holds is the default.
class Options {
 public:
  explicit Options(CLI::App& app) : app_(&app) {}

  void flag(const std::string& names, bool& target, const std::string& help);
  void text(const std::string& names, const std::string& value_name, std::string& target,
            const std::string& help);
  // May be given several times, with one value each time.
  void texts(const std::string& names, const std::string& value_name,
             std::vector<std::string>& target, const std::string& help);
  void number(const std::string& names, std::size_t& target, std::size_t least, std::size_t most,
              const std::string& help);
  // All the arguments that belong to no option.
  void words(const std::string& name, std::vector<std::string>& target, const std::string& help);
  // Shown at the end of `--help`.
  void footer(const std::string& text);

  // The options that `declare` adds can also be set in the environment, or in `--config FILE`.
  void settable(const std::function<void()>& declare);
  // Settable ones, of which one that is typed overrides all that are set elsewhere, and so on.
  void alternatives(const std::vector<std::string>& names, bool& were_typed);
  // The settable ones are all that a configuration file may have.
  void refuse_other_settings() { has_all_settings_ = true; }
  // After the parse.
  void apply_settings();

 private:
  void offer(const CLI::Option* option, Setting setting);

  CLI::App* app_;
  bool is_settable_ = false;
  bool has_all_settings_ = false;
  std::vector<Setting> settings_;
  std::string config_;
  bool* alternatives_typed_ = nullptr;
};

// False if `--help` was given, and printed. Throws std::invalid_argument for bad arguments.
bool parse_options(const std::string& name, const std::string& summary,
                   std::vector<std::string> arguments,
                   const std::function<void(Options&)>& declare);

}  // namespace ambit::cli
