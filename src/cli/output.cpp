#include "cli/output.h"

#include <fmt/format.h>

#include "model/json_writer.h"
#include "model/text.h"

namespace ambit::cli {

void print_json(const Properties& object) { fmt::print("{}\n", model::json_object(object)); }

Value::List to_values(const std::vector<Diagnostic>& diagnostics) {
  Value::List list;
  for (const Diagnostic& diagnostic : diagnostics) {
    list.emplace_back(
        Properties{{"severity", diagnostic.severity == Severity::kError ? "error" : "warning"},
                   {"file", diagnostic.file},
                   {"line", diagnostic.line},
                   {"column", diagnostic.column},
                   {"message", diagnostic.message},
                   {"help", diagnostic.help}});
  }
  return list;
}

void print_hint(const std::optional<engine::Hint>& hint) {
  if (hint) fmt::print(stderr, "note: {}\n  help: {}\n", hint->message, hint->help);
}

void print_hints(const Snapshot& snapshot, const Request& request) {
  print_hint(engine::hint_on_subject(snapshot.state(), request.subject));
  print_hint(engine::hint_on_resource(snapshot.state(), request.resource, request.action,
                                      request.given.resource_properties));
}

std::string describe(const Decision& decision) {
  return decision.allowed() ? "allow" : "deny " + model::printable(decision.code());
}

std::string count_of(std::size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

}  // namespace ambit::cli
