#include "documents/csv/types.h"

#include <algorithm>

#include "ambit/request.h"

namespace ambit::documents::csv {

Types types_of(const model::Schema& stored, const model::Change& change) {
  Types types;
  for (const model::Type& type : stored.types()) {
    AttributeKinds& kinds = types[type.name];
    for (const model::Attribute& attribute : type.attributes)
      kinds[attribute.name] = attribute.kind;
  }
  for (const model::Put<model::TypeRecord>& type : change.put.types) {
    AttributeKinds& kinds = types[type.record.name.value];
    for (const model::AttrRecord& attribute : type.record.attrs) {
      kinds[attribute.name.value] = attribute.kind;
    }
  }
  return types;
}

bool is_ref(std::string_view text, const Types& types) {
  const Ref ref(text);
  return !ref.id.empty() && types.contains(ref.type);
}

std::optional<model::Kind> kind_of(const Types& types, std::string_view type,
                                   std::string_view name) {
  const auto attributes = types.find(type);
  if (attributes == types.end()) return std::nullopt;
  const auto found = attributes->second.find(name);
  return found == attributes->second.end() ? std::nullopt : std::optional(found->second);
}

bool may_have_other_parents(std::string_view type, const model::Schema& stored,
                            const model::Change& change) {
  for (const model::Put<model::TypeRecord>& put : change.put.types) {
    if (put.record.name.value != type || !put.record.parents) continue;
    return std::ranges::any_of(*put.record.parents,
                               [](const model::Text& name) { return name.value != "platform"; });
  }
  const model::TypeId id = stored.find(type);
  return id != model::kNoType && (stored[id].parents >> 1).any();
}

}  // namespace ambit::documents::csv
