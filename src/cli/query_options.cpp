#include "cli/query_options.h"

#include <fmt/format.h>

#include <stdexcept>

#include "documents/argument.h"
#include "model/text.h"

namespace ambit::cli {

Properties read_all(const std::vector<std::string>& texts, const std::string& option) {
  Properties all;
  for (const std::string& text : texts) {
    const Properties given = documents::read_properties(text, option);
    for (const Property& entry : given.entries()) all.set(entry.name, entry.value);
  }
  return all;
}

std::optional<Time> read_time(const std::vector<std::string>& texts, std::string_view option) {
  std::optional<Time> time;
  for (const std::string& text : texts) {
    time = parse_time(text);
    if (time) continue;
    throw std::invalid_argument(
        fmt::format("{} is {}, which is not an RFC 3339 time\n  help: write it as in "
                    "`2030-01-31T12:00:00Z`",
                    option, model::quote(text)));
  }
  return time;
}

void require_ref(const std::string& text, std::string_view name) {
  const Ref ref(text);
  if (!ref.type.empty() && !ref.id.empty()) return;
  throw std::invalid_argument(
      fmt::format("{} is {}, which is not a ref\n  help: write the type, a colon and the id, as in "
                  "`device:pump-1`",
                  name, model::quote(text)));
}

void QueryOptions::declare(Options& options, std::vector<std::string> names,
                           const std::string& help) {
  names_ = std::move(names);
  source_.declare(options);
  options.words(fmt::format("[FILE...] {}", fmt::join(names_, " ")), words_, help);
  options.texts("--context", "KEY=VALUE", context_texts_,
                "A value for conditions, such as mfa=true; or a JSON object of them");
  options.texts("--subject-property", "KEY=VALUE", subject_texts_, "Likewise, of the subject");
  options.texts("--action-property", "KEY=VALUE", action_texts_, "Likewise, of the action");
  options.texts("--resource-property", "KEY=VALUE", resource_texts_,
                "Likewise, of the resource; parent=REF places one that is not stored");
  options.texts("--time", "TIME", time_texts_,
                "When grants must be live, in RFC 3339 (default: now)");
  options.texts("--as-of", "TIME", as_of_texts_, "With --data: answer as it would have then");
}

Snapshot QueryOptions::load() {
  if (words_.size() < names_.size()) {
    throw std::invalid_argument(
        fmt::format("the command needs {}\n  help: see --help", fmt::join(names_, " ")));
  }
  // The words before the question are files, as a shell expands `-f *.yaml`.
  const auto question = words_.end() - static_cast<std::ptrdiff_t>(names_.size());
  source_.add_files({words_.begin(), question});
  words_.erase(words_.begin(), question);
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (names_[i] == "SUBJECT" || names_[i] == "RESOURCE") require_ref(words_[i], names_[i]);
  }
  context_ = read_all(context_texts_, "--context");
  subject_properties_ = read_all(subject_texts_, "--subject-property");
  action_properties_ = read_all(action_texts_, "--action-property");
  resource_properties_ = read_all(resource_texts_, "--resource-property");
  time_ = read_time(time_texts_, "--time");
  if (const std::optional<Time> past = read_time(as_of_texts_, "--as-of")) {
    if (*past > std::chrono::ceil<Time::duration>(std::chrono::system_clock::now())) {
      throw std::invalid_argument(
          "--as-of is in the future\n  help: --time asks about today's facts at another moment");
    }
    if (!time_) time_ = past;
    return source_.load_as_of(*past);
  }
  const Loaded loaded = source_.load().loaded;
  print_warnings(loaded.warnings);
  return loaded.snapshot;
}

}  // namespace ambit::cli
