#include "cli/options.h"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <iostream>
#include <stdexcept>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::cli {

void Options::flag(const std::string& names, bool& target, const std::string& help) {
  const auto assign = [&target, names](const std::string& text) {
    const std::string word = model::fold_case(text);
    target = word == "true" || word == "1";
    if (target || word == "false" || word == "0") return;
    throw std::invalid_argument(
        fmt::format("{} takes `true` or `false`, not {}", names, model::quote(text)));
  };
  offer(app_->add_flag_callback(
                names, [&target] { target = true; }, help)
            ->disable_flag_override(),
        {{}, assign});
}

void Options::text(const std::string& names, const std::string& value_name, std::string& target,
                   const std::string& help) {
  offer(app_->add_option(names, target, help)->type_name(value_name)->default_str(target),
        {.name = {},
         .assign = [&target](const std::string& text) { target = text; },
         .is_path = value_name == "FILE" || value_name == "DIR"});
}

void Options::texts(const std::string& names, const std::string& value_name,
                    std::vector<std::string>& target, const std::string& help) {
  offer(app_->add_option(names, target, help)->type_name(value_name)->allow_extra_args(false),
        {{}, [&target](const std::string& text) { target.push_back(text); }, /*is_list=*/true});
}

void Options::number(const std::string& names, std::size_t& target, std::size_t least,
                     std::size_t most, const std::string& help) {
  const auto assign = [&target, names, least, most](const std::string& text) {
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(std::to_address(text.begin()), end, target);
    if (error == std::errc() && stop == end && target >= least && target <= most) return;
    throw std::invalid_argument(fmt::format("{} takes a whole number from {} to {}, not {}", names,
                                            least, most, model::quote(text)));
  };
  CLI::Option* option = app_->add_option(names)->description(help)->each(assign)->type_name("N");
  if (target >= least && target <= most) option->default_str(std::to_string(target));
  offer(option, {{}, assign});
}

void Options::words(const std::string& name, std::vector<std::string>& target,
                    const std::string& help) {
  // Not an option of CLI11's, which would split a word such as `[a,b]`.
  app_->allow_extras();
  app_->footer(fmt::format("Arguments: {}\n  {}\n{}", name, help, app_->get_footer()));
  app_->final_callback([app = app_, &target] {
    bool literal = false;
    for (const std::string& word : app->remaining()) {
      if (!literal && word == "--") {
        literal = true;
      } else if (!literal && word.size() > 1 && word.starts_with('-')) {
        model::Suggestion suggestion(word.substr(0, word.find('=')));
        for (const CLI::Option* option : app->get_options())
          suggestion.consider(option->get_name());
        throw std::invalid_argument(fmt::format("there is no option {}\n  help: {}",
                                                model::quote(word),
                                                suggestion.help_or("see --help")));
      } else {
        target.push_back(word);
      }
    }
  });
}

void Options::footer(const std::string& text) { app_->footer(app_->get_footer() + "\n" + text); }

void Options::settable(const std::function<void()>& declare) {
  if (app_->get_option_no_throw("--config") == nullptr)
    text("--config", "FILE", config_,
         "A YAML file of settings, for the options that are not given");
  is_settable_ = true;
  declare();
  is_settable_ = false;
}

void Options::offer(const CLI::Option* option, Setting setting) {
  if (!is_settable_) return;
  setting.name = option->get_lnames().front();
  settings_.push_back(std::move(setting));
}

void Options::alternatives(const std::vector<std::string>& names, bool& were_typed) {
  for (Setting& setting : settings_) {
    if (std::ranges::count(names, setting.name) > 0) setting.group = names.front();
  }
  alternatives_typed_ = &were_typed;
}

void Options::apply_settings() {
  if (settings_.empty()) return;
  for (Setting& setting : settings_) {
    setting.was_typed = app_->count("--" + setting.name) > 0;
    if (setting.was_typed && !setting.group.empty()) *alternatives_typed_ = true;
  }
  cli::apply_settings(settings_,
                      app_->count("--config") > 0 ? config_ : environment("AMBIT_CONFIG"),
                      has_all_settings_);
}

bool parse_options(const std::string& name, const std::string& summary,
                   std::vector<std::string> arguments,
                   const std::function<void(Options&)>& declare) {
  CLI::App app(summary, name);
  Options options(app);
  declare(options);
  std::ranges::reverse(arguments);
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    std::cout << app.help();
    return false;
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(
        fmt::format("{}\n  help: see `{} --help`", model::printable(error.what()), name));
  }
  options.apply_settings();
  return true;
}

}  // namespace ambit::cli
