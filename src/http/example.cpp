#include "http/example.h"

#include <fmt/format.h>

#include "admin/caller.h"
#include "engine/state.h"
#include "model/json_writer.h"

namespace ambit::http {
namespace {

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? R"('\'')" : std::string_view(&c, 1);
  return word + "'";
}

std::string optional_member(std::string_view key, const Properties& properties) {
  if (properties.entries().empty()) return "";
  return fmt::format(R"(,"{}":{})", key, model::json_object(properties));
}

std::string entity(Ref ref, const Properties& properties) {
  return fmt::format(R"({{"type":{},"id":{}{}}})", model::json_string(ref.type),
                     model::json_string(ref.id), optional_member("properties", properties));
}

std::string body_of(const ambit::Request& request) {
  const Circumstances& given = request.given;
  return fmt::format(R"({{"subject":{},"action":{{"name":{}}},"resource":{}{}}})",
                     entity(request.subject, *given.subject_properties),
                     model::json_string(request.action),
                     entity(request.resource, *given.resource_properties),
                     optional_member("context", *given.context));
}

std::string command_for(const ambit::Request& request, const ExampleTarget& target) {
  return fmt::format(
      "curl {}{} \\\n  -H {} \\\n  -H 'Content-Type: application/json' \\\n  -d {}",
      target.certificate.empty() ? "" : fmt::format("--cacert {} ", shell_word(target.certificate)),
      shell_word(fmt::format("{}/access/v1/evaluation", target.url)),
      shell_word(fmt::format("Authorization: Bearer {}", target.key)),
      shell_word(body_of(request)));
}

}  // namespace

std::optional<Example> make_example(std::span<const documents::TestCase> tests,
                                    const Snapshot& snapshot, const ExampleTarget& target) {
  for (const documents::TestCase& test : tests) {
    if (test.allow.empty() || test.time) continue;
    const ambit::Request request{.subject = test.subject.value,
                                 .action = test.allow.front().value,
                                 .resource = test.resource.value,
                                 .given = {.context = &test.context,
                                           .subject_properties = &test.subject_properties,
                                           .resource_properties = &test.resource_properties}};
    if (!snapshot.check(request)) continue;
    return Example{test.name, command_for(request, target), R"({"decision":true})"};
  }
  return std::nullopt;
}

std::optional<std::string> first_administrator(const Snapshot& snapshot) {
  const Properties context = admin::Caller{.mfa = true}.context();
  for (const model::Type& type : snapshot.state().schema->types()) {
    const Listing found = snapshot.who({.type = type.name,
                                        .action = "administer",
                                        .resource = model::kRootRef,
                                        .given = {.context = &context},
                                        .page = {.limit = 1}});
    if (!found.ids.empty()) return Ref(type.name, found.ids.front()).to_string();
  }
  return std::nullopt;
}

Example make_example(const std::string& administrator, const Snapshot& snapshot,
                     const ExampleTarget& target) {
  const Properties none;
  const auto example = [&](std::string_view action, Ref resource) {
    return Example{
        administrator,
        command_for({administrator, action, resource, {&none, &none, &none, &none}}, target),
        R"({"decision":true})"};
  };
  const Properties context = admin::Caller{.mfa = true}.context();
  for (const model::Type& type : snapshot.state().schema->types()) {
    if (!type.scope || type.id == model::kPlatform) continue;
    const Listing found = snapshot.list({.subject = administrator,
                                         .action = "read",
                                         .type = type.name,
                                         .given = {.context = &context},
                                         .page = {.limit = 1}});
    if (!found.ids.empty()) return example("read", {type.name, found.ids.front()});
  }
  return example("administer", model::kRootRef);
}

}  // namespace ambit::http
