#pragma once

#include <map>
#include <utility>

#include "engine/construct/site.h"
#include "model/records.h"

namespace ambit::engine {

// The number of the attribute, if the type declares it and the value is of its kind or null.
std::optional<std::uint32_t> check_attribute(const model::Type& type, const model::AttrValue& given,
                                             model::Diagnostics& diagnostics);

// Stores entities' attributes, and holds them to their options.
class AttributeBuilder {
 public:
  explicit AttributeBuilder(Site& site) : site_(site) {}

  void add(EntityId id, const model::EntityRecord& record);

 private:
  void check_ref(EntityId id, const model::Attribute& attribute, const model::AttrValue& given);
  void check_unique(EntityId id, std::uint32_t number, const model::AttrValue& given);

  Site& site_;
  // Of the unique values that it has stored, by entity and attribute.
  std::map<std::pair<EntityId, std::uint32_t>, model::Position> places_;
};

}  // namespace ambit::engine
