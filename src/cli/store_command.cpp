#include "cli/store_command.h"

#include <fmt/format.h>

#include <array>
#include <cstdio>
#include <stdexcept>

#include "admin/preview.h"
#include "cli/output.h"
#include "cli/source.h"
#include "model/clock.h"
#include "model/json_writer.h"
#include "model/text.h"

namespace ambit::cli {
namespace {

struct Counts {
  explicit Counts(const std::vector<model::Edit>& edits) {
    for (const model::Edit& edit : edits) {
      if (edit.before.empty()) {
        ++created;
      } else {
        ++(edit.after.empty() ? deleted : updated);
      }
    }
  }

  std::size_t created = 0;
  std::size_t updated = 0;
  std::size_t deleted = 0;
};

std::string to_json(const service::Outcome& outcome, const std::optional<admin::Preview>& preview) {
  const Counts counts(outcome.edits);
  model::JsonObject object;
  object.add("revision", outcome.revision).add("created", counts.created);
  object.add("updated", counts.updated).add("deleted", counts.deleted);
  object.add("diagnostics", to_values(outcome.warnings));
  if (const std::vector<std::string>& keys = outcome.generated_roles; !keys.empty())
    object.add("generated_roles", Value::List(keys.begin(), keys.end()));
  Value::List tokens;
  for (const service::Outcome::IssuedToken& token : outcome.tokens) {
    tokens.emplace_back(
        Properties{{"id", token.id}, {"principal", token.principal}, {"token", token.secret}});
  }
  if (!tokens.empty()) object.add("tokens", std::move(tokens));
  if (preview) object.add_json("preview", admin::to_json(*preview));
  return object.text();
}

}  // namespace

service::Node::Settings settings_for(const store::Location& location, ProgressLine& progress) {
  return {.data = location.data, .database = location.database, .progress = progress.listener()};
}

void StoreCommand::declare(Options& options) {
  store_.declare(options);
  declare_more(options);
}

service::Outcome StoreCommand::make_change(service::Node& node, model::Change change) {
  try {
    return node.change(std::move(change), admin::Caller::the_operator());
  } catch (const admin::Refusal& refusal) {
    if (refusal.details().faults.empty()) throw;
    throw LoadError(refusal.details().faults);
  }
}

void StoreCommand::print_outcome(const service::Outcome& outcome, bool dry_run) {
  std::optional<admin::Preview> preview;
  if (dry_run) {
    progress.report("Comparing access");
    preview = admin::preview(outcome.before.state(), outcome.after.state(), outcome.edits,
                             admin::Caller::the_operator(), system_time());
  }
  progress.finish();
  if (json) return fmt::print("{}\n", to_json(outcome, preview));
  print_warnings(outcome.warnings);
  const Counts counts(outcome.edits);
  if (preview) {
    return fmt::print("dry run: it would create {}, update {} and delete {}\n{}",
                      count_of(counts.created, "record", "records"), counts.updated, counts.deleted,
                      admin::to_text(*preview));
  }
  fmt::print("created {}, updated {} and deleted {}; the revision is {}\n",
             count_of(counts.created, "record", "records"), counts.updated, counts.deleted,
             outcome.revision);
  for (const std::string& key : outcome.generated_roles) fmt::print("role {}\n", key);
  for (const service::Outcome::IssuedToken& token : outcome.tokens)
    fmt::print("token for {}: {}\n", model::printable(token.principal), token.secret);
}

std::string read_standard_input(std::size_t limit) {
  std::string bytes;
  std::array<char, 65'536> piece{};
  while (bytes.size() <= limit && std::feof(stdin) == 0) {
    bytes.append(piece.data(), std::fread(piece.data(), 1, piece.size(), stdin));
    if (std::ferror(stdin) != 0) throw std::invalid_argument("standard input cannot be read");
  }
  if (bytes.size() <= limit) return bytes;
  throw std::invalid_argument(
      fmt::format("standard input is larger than {} MiB, the limit", limit >> 20));
}

const std::string& only_word(const std::vector<std::string>& words, std::string_view needs) {
  if (words.size() == 1) return words[0];
  throw std::invalid_argument(fmt::format("the command needs {}\n  help: see --help", needs));
}

}  // namespace ambit::cli
