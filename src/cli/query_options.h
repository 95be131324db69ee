#pragma once

#include <string>
#include <vector>

#include "ambit/request.h"
#include "ambit/snapshot.h"
#include "cli/options.h"
#include "cli/source.h"

namespace ambit::cli {

// What every question takes: the documents, some words, and the circumstances.
class QueryOptions {
 public:
  // `names` are those of the words, as in {"SUBJECT", "ACTION", "RESOURCE"}.
  void declare(Options& options, std::vector<std::string> names, const std::string& help);

  // Reads the options and loads the documents. Throws if any is bad.
  Snapshot load();

  // These are for after `load`, and view this object.
  const std::string& word(std::size_t index) const { return words_.at(index); }
  Circumstances given() const {
    return {&context_, &subject_properties_, &action_properties_, &resource_properties_, time_};
  }

 private:
  Source source_;
  std::vector<std::string> names_;
  std::vector<std::string> words_;
  std::vector<std::string> context_texts_;
  std::vector<std::string> subject_texts_;
  std::vector<std::string> action_texts_;
  std::vector<std::string> resource_texts_;
  // Lists, so that an empty value is refused and not taken for now.
  std::vector<std::string> time_texts_;
  std::vector<std::string> as_of_texts_;
  Properties context_;
  Properties subject_properties_;
  Properties action_properties_;
  Properties resource_properties_;
  std::optional<Time> time_;
};

// The values of a repeatable `KEY=VALUE` option. Throws if one is bad.
Properties read_all(const std::vector<std::string>& texts, const std::string& option);

// The last value of an option, if it has one. Throws if any is bad.
std::optional<Time> read_time(const std::vector<std::string>& texts, std::string_view option);

// Throws unless the text is `type:id`. `name` is what the usage calls it.
void require_ref(const std::string& text, std::string_view name);

}  // namespace ambit::cli
