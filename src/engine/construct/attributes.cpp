#include "engine/construct/attributes.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/suggestion.h"
#include "model/text.h"

namespace ambit::engine {
namespace {

using model::quote;

const char* help_for(model::Kind kind) {
  switch (kind) {
    case model::Kind::kString:
      return "put the value in quotes";
    case model::Kind::kNumber:
      return "write a number, without quotes";
    case model::Kind::kBool:
      return "write `true` or `false`, without quotes";
    case model::Kind::kList:
      return "write a list of strings, as in `[north, \"7\"]`";
    case model::Kind::kRef:
      break;
  }
  return "write the type, a colon and the id, as in `device:pump-1`";
}

}  // namespace

std::optional<std::uint32_t> check_attribute(const model::Type& type, const model::AttrValue& given,
                                             model::Diagnostics& diagnostics) {
  const std::uint32_t number = type.attribute_names.find(given.name.value);
  if (number == model::NameTable::kMissing) {
    model::Suggestion suggestion(given.name.value);
    if (diagnostics.afford(type.attributes.size())) suggestion.among(type.attribute_names.names());
    diagnostics.undefined(
        given.name,
        fmt::format("type {} has no attribute {}", quote(type.name), quote(given.name.value)),
        suggestion.help_or_list("declare it under the type's `attrs`"));
    return std::nullopt;
  }
  const model::Kind kind = type.attributes[number].kind;
  if (given.value.is_null() || model::has_kind(given.value, kind)) return number;
  diagnostics.error(given.at,
                    fmt::format("attribute {} of a {} must be a {}", quote(given.name.value),
                                quote(type.name), model::kind_name(kind)),
                    help_for(kind));
  return std::nullopt;
}

void AttributeBuilder::add(EntityId id, const model::EntityRecord& record) {
  const model::Type& type = site_.state.type_of(id);
  bool all_understood = true;
  std::vector<Value> values;
  for (const model::AttrValue& given : record.attrs) {
    const std::optional<std::uint32_t> number = check_attribute(type, given, site_.diagnostics);
    all_understood = all_understood && number;
    if (!number || given.value.is_null()) continue;
    const model::Attribute& attribute = type.attributes[*number];
    if (attribute.kind == model::Kind::kRef) check_ref(id, attribute, given);
    if (attribute.unique) check_unique(id, *number, given);
    values.resize(std::max<std::size_t>(values.size(), *number + 1));
    values[*number] = given.value;
  }
  for (std::size_t number = 0; all_understood && number < type.attributes.size(); ++number) {
    const model::Attribute& attribute = type.attributes[number];
    if (!attribute.required || (number < values.size() && !values[number].is_null())) continue;
    site_.diagnostics.error(
        record.id.at,
        fmt::format("{} lacks the required attribute {}", site_.quoted(id), quote(attribute.name)),
        "add it to the entity's `attrs`");
  }
  if (values.empty()) return;
  values.shrink_to_fit();
  site_.state.entities.edit_profile(id).attrs = std::move(values);
}

void AttributeBuilder::check_ref(EntityId id, const model::Attribute& attribute,
                                 const model::AttrValue& given) {
  const EntityId named =
      site_.references.entity({*given.value.if_string(), given.at}, "the attribute names");
  if (named == kNoEntity) return;
  site_.state.links.add_reference(id, named);
  const auto refuse = [&](std::string_view fault, std::string help) {
    site_.diagnostics.error(given.at,
                            fmt::format("attribute {} names {}, which {}", quote(attribute.name),
                                        site_.quoted(named), fault),
                            std::move(help));
  };
  if (attribute.to != model::kNoType && attribute.to != site_.state.entities[named].type) {
    refuse("is not a " + quote((*site_.state.schema)[attribute.to].name),
           "name an entity of the type in the attribute's `to`");
  } else if (attribute.same_parent && !site_.may_be_siblings(id, named)) {
    refuse("has another parent than " + site_.quoted(id),
           "the attribute has `same_parent`: name an entity that stands beside this one");
  }
}

void AttributeBuilder::check_unique(EntityId id, std::uint32_t number,
                                    const model::AttrValue& given) {
  State& state = site_.state;
  const EntityId holder =
      state.links.holder(state.entities, state.entities[id].type, number, given.value);
  if (holder == kNoEntity) {
    state.links.add_unique(id, number, given.value);
    places_.emplace(std::pair(id, number), given.at);
    return;
  }
  const std::string message =
      fmt::format("attribute {} is `unique`, and {} is taken", quote(given.name.value),
                  quote(Links::folded(given.value)));
  const auto other = places_.find({holder, number});
  if (other == places_.end()) {
    return site_.diagnostics.conflict(given.at, message,
                                      "another entity has it, ignoring case; choose another");
  }
  const auto [first, second] = std::minmax(other->second, given.at);
  site_.diagnostics.error(second, message,
                          fmt::format("it also stands at {}, ignoring case; change one of the two",
                                      site_.diagnostics.where(first)));
}

}  // namespace ambit::engine
