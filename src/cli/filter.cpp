#include <fmt/format.h>

#include "ambit/limits.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/query_options.h"
#include "documents/mapping.h"
#include "model/json_writer.h"

namespace ambit::cli {
namespace {

class MakeFilter : public Command {
 public:
  void declare(Options& options) override {
    query_.declare(options, {"SUBJECT", "ACTION", "TYPE"}, "As in: user:ana read telemetry");
    options.texts("--mapping", "KEY=COLUMN", mapping_,
                  "For id, parent or created_by; mirrored=true; or the whole mapping as JSON");
    options.texts("--ancestor", "TYPE=COLUMN", ancestors_,
                  "The nearest entity of that type above a row");
    options.texts("--attr", "NAME=COLUMN", attrs_, "An attribute that a condition reads");
    options.text("--dialect", "NAME", dialect_,
                 "postgres (the default) or sqlite; with --json, both by default");
    options.number("--first-parameter", first_parameter_, 1, limits::kSqlParameters,
                   "The number of PostgreSQL's first parameter");
    options.footer("Prints the condition for WHERE, then its parameters as a JSON list.");
  }

  Exit run() override {
    const Snapshot snapshot = query_.load();
    Properties mapping = read_all(mapping_, "--mapping");
    for (const auto& [key, option, texts] : {std::tuple("ancestors", "--ancestor", &ancestors_),
                                             std::tuple("attrs", "--attr", &attrs_)}) {
      if (texts->empty()) continue;
      if (mapping.find(key)) {
        throw std::invalid_argument(fmt::format(
            "{} would replace `{}` of --mapping\n  help: use one of the two", option, key));
      }
      mapping.set(key, read_all(*texts, option));
    }
    std::optional<Dialect> dialect;
    if (!dialect_.empty()) dialect = documents::read_dialect(dialect_);
    const FilterQuery query{query_.word(0), query_.word(1), query_.word(2),
                            documents::read_mapping(mapping), query_.given()};
    const Filter filter = snapshot.filter(query);
    if (json) {
      fmt::print("{}\n", documents::filter_json(filter, dialect, first_parameter_));
    } else {
      const Sql sql = to_sql(filter, dialect.value_or(Dialect::kPostgres), first_parameter_);
      fmt::print("{}\n{}\n", sql.text, model::json_value(sql.parameters));
    }
    if (filter.op != Filter::Op::kFalse) return Exit::kSuccess;
    print_hint(engine::hint_on_subject(snapshot.state(), query.subject));
    print_hint(engine::hint_on_action(snapshot.state(), query.type, query.action));
    return Exit::kSuccess;
  }

 private:
  QueryOptions query_;
  std::vector<std::string> mapping_;
  std::vector<std::string> ancestors_;
  std::vector<std::string> attrs_;
  std::string dialect_;
  std::size_t first_parameter_ = 1;
};

}  // namespace

std::unique_ptr<Command> filter_command() { return std::make_unique<MakeFilter>(); }

}  // namespace ambit::cli
