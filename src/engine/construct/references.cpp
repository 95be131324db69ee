#include "engine/construct/references.h"

#include <fmt/format.h>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::engine {

using model::quote;

TypeId References::type_of(const model::Text& ref, std::string_view use) const {
  const Ref parts(ref.value);
  if (parts.type.empty() || parts.type.size() == ref.value.size()) {
    const std::optional<std::string> meant = namesake(ref.value);
    diagnostics_.error(ref.at, fmt::format("{} {}, which is not a ref", use, quote(ref.value)),
                       meant ? fmt::format("did you mean {}?", quote(*meant))
                             : "write the type, a colon and the id, as in `device:pump-1`");
    return model::kNoType;
  }
  if (const auto fault = model::id_fault(parts.id)) {
    diagnostics_.error(ref.at, fmt::format("{} {}, whose id {}", use, quote(ref.value), *fault),
                       "an id is 1 to 1,024 bytes of text without control characters, and not `*`");
    return model::kNoType;
  }
  const TypeId type = state_.schema->find(parts.type);
  if (type != model::kNoType) return type;
  return state_.schema->resolve(model::Text{std::string(parts.type), ref.at}, diagnostics_);
}

EntityId References::entity(const model::Text& ref, std::string_view use) const {
  const EntityId id = state_.find(ref.value);
  if (id != kNoEntity) return id;
  const TypeId type = type_of(ref, use);
  if (type != model::kNoType) report_missing(ref, type, Ref(ref.value).id, use);
  return kNoEntity;
}

void References::report_missing(const model::Text& text, TypeId type, std::string_view id,
                                std::string_view use) const {
  const Entities& entities = state_.entities;
  model::Suggestion suggestion(id);
  const bool may_suggest =
      diagnostics_.may_name_others() && diagnostics_.afford(entities.size() / 16);
  for (EntityId other = kRoot; may_suggest && other < entities.size(); ++other) {
    if (entities[other].type != type || !entities.is_live(other)) continue;
    if (!diagnostics_.afford(1)) break;
    suggestion.consider(entities.id_text(other));
  }
  std::optional<std::string> meant = text.value == id ? std::nullopt : namesake(id);
  if (!meant && suggestion.nearest()) {
    meant = text.value.substr(0, text.value.size() - id.size()) + *suggestion.nearest();
  }
  diagnostics_.undefined(text, fmt::format("{} {}, which is not defined", use, quote(text.value)),
                         meant ? fmt::format("did you mean {}?", quote(*meant))
                               : "add it under `entities`, or load the file that has it");
}

std::optional<std::string> References::namesake(std::string_view id) const {
  if (!diagnostics_.may_name_others() || !diagnostics_.afford(state_.schema->types().size()))
    return std::nullopt;
  for (const model::Type& type : state_.schema->types()) {
    const EntityId found = state_.entities.find(type.id, id);
    if (found != kNoEntity) return state_.ref(found).to_string();
  }
  return std::nullopt;
}

}  // namespace ambit::engine
