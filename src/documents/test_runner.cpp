#include "documents/test_runner.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "engine/hint.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::documents {
namespace {

using Kind = TestCase::Kind;
using model::quote;

Circumstances circumstances_of(const TestCase& test) {
  return {&test.context, &test.subject_properties, nullptr, &test.resource_properties, test.time};
}

std::optional<engine::Hint> hint_on(const Snapshot& snapshot, const TestCase& test,
                                    std::string_view action) {
  const engine::State& state = snapshot.state();
  if (test.kind == Kind::kList) return engine::hint_on_action(state, test.type.value, action);
  if (test.kind == Kind::kWho) {
    if (auto hint = engine::hint_on_type(state, test.type.value)) return hint;
  }
  return engine::hint_on_resource(state, test.resource.value, action, &test.resource_properties);
}

// To follow the sentence about something that should have been allowed.
std::string cause(const Snapshot& snapshot, const TestCase& test, std::string_view action) {
  std::optional<engine::Hint> hint = hint_on(snapshot, test, action);
  if (!hint && test.kind != Kind::kWho)
    hint = engine::hint_on_subject(snapshot.state(), test.subject.value);
  return hint ? fmt::format(" ({}; {})", hint->message, hint->help) : "";
}

std::vector<std::string> run_checks(const Snapshot& snapshot, const TestCase& test) {
  const auto check = [&](const model::Text& action) {
    return snapshot.check(
        {test.subject.value, action.value, test.resource.value, circumstances_of(test)});
  };
  std::vector<std::string> failures;
  for (const model::Text& action : test.allow) {
    const Decision decision = check(action);
    if (decision.allowed()) continue;
    failures.push_back(fmt::format("{} should be allowed, but is denied with {}{}",
                                   quote(action.value), quote(decision.code()),
                                   cause(snapshot, test, action.value)));
  }
  for (const model::Text& action : test.deny) {
    const Decision decision = check(action);
    if (decision.allowed()) {
      failures.push_back(quote(action.value) + " should be denied, but is allowed");
    } else if (test.reason && test.reason->value != decision.code()) {
      failures.push_back(fmt::format("{} should be denied with {}, but is denied with {}",
                                     quote(action.value), quote(test.reason->value),
                                     quote(decision.code())));
    }
  }
  return failures;
}

// Those of `a` that `b` lacks, for a message. Empty if there are none.
std::string difference(const std::set<std::string>& a, const std::set<std::string>& b) {
  constexpr std::size_t kShown = 20;
  std::vector<std::string> ids;
  std::ranges::set_difference(a, b, std::back_inserter(ids));
  const std::size_t count = ids.size();
  ids.resize(std::min(count, kShown));
  std::ranges::transform(ids, ids.begin(), quote);
  return fmt::format("{}{}", fmt::join(ids, ", "),
                     count > kShown ? fmt::format(" and {} more", count - kShown) : "");
}

// Tests ask about unknown subjects on purpose, so only one that is nearly known is suspect.
void warn_of_subject(const engine::State& state, const model::Text& subject,
                     model::Diagnostics& diagnostics) {
  if (state.find(subject.value) != engine::kNoEntity || !diagnostics.afford(state.entities.size()))
    return;
  const std::optional<engine::Hint> hint = engine::hint_on_subject(state, subject.value);
  if (!hint || !hint->help.starts_with("did you mean")) return;
  // One that differs only in case is there to show that case matters.
  if (model::fold_case(hint->help).find(model::fold_case(quote(subject.value))) ==
      std::string::npos)
    diagnostics.warning(subject.at, hint->message, hint->help);
}

void warn_of_properties(const engine::State& state, const model::Text& ref,
                        const Properties& properties, model::Diagnostics& diagnostics) {
  const model::TypeId type = state.schema->find(Ref(ref.value).type);
  if (type == model::kNoType) return;
  std::vector<std::string> known = (*state.schema)[type].attribute_names.names();
  known.insert(known.end(), {"parent", "groups", "created_by"});
  for (const Property& property : properties.entries()) {
    if (std::ranges::count(known, property.name) > 0) continue;
    const model::Suggestion suggestion = model::Suggestion(property.name).among(known);
    if (!suggestion.nearest()) continue;
    diagnostics.warning(ref.at,
                        fmt::format("the property {} is ignored: the type does not declare it",
                                    quote(property.name)),
                        suggestion.help_or({}));
  }
}

}  // namespace

std::vector<std::string> run_test(const Snapshot& snapshot, const TestCase& test) {
  if (test.kind == Kind::kCheck) return run_checks(snapshot, test);
  const std::string& action = test.action.value;
  const Listing listing =
      test.kind == Kind::kList
          ? snapshot.list({test.subject.value, action, test.type.value, circumstances_of(test)})
          : snapshot.who({test.type.value, action, test.resource.value, circumstances_of(test)});
  const std::set<std::string> found(listing.ids.begin(), listing.ids.end());
  std::set<std::string> expected;
  for (const model::Text& id : test.expect) expected.insert(id.value);

  std::vector<std::string> failures;
  if (const std::string ids = difference(expected, found); !ids.empty()) {
    const bool as_ref = test.expect.front().value.starts_with(test.type.value + ":");
    failures.push_back(
        "the answer lacks " + ids +
        (as_ref ? " (`expect` takes ids, without the type)" : cause(snapshot, test, action)));
  }
  if (const std::string ids = difference(found, expected); !ids.empty()) {
    failures.push_back("the answer should not have " + ids);
  }
  return failures;
}

void warn_if_vacuous(const Snapshot& snapshot, const TestCase& test,
                     model::Diagnostics& diagnostics) {
  const auto warn = [&](const model::Text& action) {
    if (!diagnostics.afford(snapshot.state().entities.size() / 16)) return;
    if (const std::optional<engine::Hint> hint = hint_on(snapshot, test, action.value)) {
      diagnostics.warning(action.at, "the test cannot fail: " + hint->message, hint->help);
    }
  };
  const bool expects_nothing = test.kind != Kind::kCheck && test.expect.empty();
  if (!test.reason) std::ranges::for_each(test.deny, warn);
  if (expects_nothing) warn(test.action);
  if (test.kind != Kind::kWho && test.allow.empty() && test.expect.empty()) {
    warn_of_subject(snapshot.state(), test.subject, diagnostics);
  }
  warn_of_properties(snapshot.state(), test.subject, test.subject_properties, diagnostics);
  warn_of_properties(snapshot.state(), test.resource, test.resource_properties, diagnostics);
}

}  // namespace ambit::documents
