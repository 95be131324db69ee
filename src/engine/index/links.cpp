#include "engine/index/links.h"

#include <fmt/format.h>

#include "model/text.h"

namespace ambit::engine {

std::string Links::folded(const Value& value) {
  if (value.if_string()) return model::fold_case(*value.if_string());
  // Adding zero turns -0 into 0.
  if (value.if_number()) return fmt::format("{}", *value.if_number() + 0);
  return value == Value(true) ? "true" : "false";
}

EntityId Links::holder(const Entities& entities, TypeId type, std::uint32_t attribute,
                       const Value& value) const {
  const std::string wanted = folded(value);
  const std::uint32_t wanted_hash = hash(wanted);
  const Slot* found = uniques_.find(wanted_hash, [&](const Slot& slot) {
    return slot.value_hash == wanted_hash && slot.attribute == attribute &&
           entities[slot.id].type == type &&
           folded(entities.profile(slot.id).attrs[attribute]) == wanted;
  });
  return found ? found->id : kNoEntity;
}

void Links::add_unique(EntityId id, std::uint32_t attribute, const Value& value) {
  uniques_.insert({hash(folded(value)), id, attribute});
}

void Links::remove_unique(EntityId id, std::uint32_t attribute, const Value& value) {
  const Slot own{hash(folded(value)), id, attribute};
  uniques_.erase(own.value_hash, [&](const Slot& slot) { return slot == own; });
}

}  // namespace ambit::engine
