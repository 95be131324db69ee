#include "engine/hint.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/construct/references.h"
#include "engine/decide/decide.h"
#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::quote;

// What a document would be told about the same name.
template <typename Resolve>
std::optional<Hint> first_error(Resolve resolve) {
  model::Diagnostics diagnostics;
  diagnostics.add_file({});
  resolve(diagnostics);
  if (!diagnostics.failed()) return std::nullopt;
  Diagnostic first = diagnostics.sorted().front();
  return Hint{std::move(first.message), std::move(first.help)};
}

std::optional<Hint> hint_on_ref(const State& state, const std::string& ref, std::string_view use) {
  return first_error(
      [&](model::Diagnostics& diagnostics) { References(state, diagnostics).entity({ref}, use); });
}

}  // namespace

std::optional<Hint> hint_on_type(const State& state, std::string_view type) {
  if (type.find(':') != std::string_view::npos) {
    return Hint{quote(type) + " is a ref, not a type", "write only " + quote(Ref(type).type)};
  }
  return first_error([&](model::Diagnostics& diagnostics) {
    state.schema->resolve(model::Text{std::string(type)}, diagnostics);
  });
}

std::optional<Hint> hint_on_listing(const State& state, std::string_view type) {
  const TypeId id = state.schema->find(type);
  if (id == model::kNoType || !(*state.schema)[id].external) return std::nullopt;
  return Hint{fmt::format("type {} is external, and a list has only stored entities", quote(type)),
              "`ambit filter` gives the SQL for rows in your own database"};
}

std::optional<Hint> hint_on_action(const State& state, std::string_view type,
                                   std::string_view action) {
  const TypeId id = state.schema->find(type);
  if (id == model::kNoType) return hint_on_type(state, type);
  return first_error([&](model::Diagnostics& diagnostics) {
    model::resolve_actions((*state.schema)[id], {.listed = {{std::string(action)}}}, diagnostics);
  });
}

std::optional<Hint> hint_on_entity(const State& state, Ref ref) {
  return hint_on_ref(state, ref.to_string(), "the question names");
}

std::optional<Hint> hint_on_subject(const State& state, Ref subject) {
  const TypeId type = state.schema->find(subject.type);
  if (type == model::kNoType) {
    model::Suggestion suggestion(subject.type);
    for (const model::Type& known : state.schema->types()) {
      if (known.principal) suggestion.consider(known.name);
    }
    return suggestion.nearest() ? hint_on_type(state, subject.type) : std::nullopt;
  }
  if ((*state.schema)[type].principal)
    return hint_on_ref(state, subject.to_string(), "the subject is");
  return Hint{
      fmt::format("type {} is not a principal, so the subject is unknown", quote(subject.type)),
      "ask about a principal, such as a member of a group"};
}

std::optional<Hint> hint_on_resource(const State& state, Ref resource, std::string_view action,
                                     const Properties* properties) {
  if (std::optional<Hint> hint = hint_on_action(state, resource.type, action)) return hint;
  if (state.find(resource) != kNoEntity) return std::nullopt;
  const model::Type& type = (*state.schema)[state.schema->find(resource.type)];
  const auto judged = [&](model::ActionId id) { return is_judged_unstored(type, id); };
  if (model::id_fault(resource.id) || !std::ranges::all_of(type.expand(action), judged)) {
    return hint_on_ref(state, resource.to_string(), "the resource is");
  }
  if (Resource::place(state, type, resource.id, properties)) return std::nullopt;
  const Value* parent = properties ? properties->find("parent") : nullptr;
  if (parent && parent->if_string()) {
    if (auto hint = hint_on_ref(state, *parent->if_string(), "the parent is")) return hint;
  }
  return Hint{fmt::format("{} is not stored, and has no parent that it could stand under",
                          quote(resource.to_string())),
              fmt::format("give it the property `parent`, naming a {}",
                          state.schema->describe(type.parents))};
}

}  // namespace ambit::engine
