// What a reader must know of a model that the same change may still be adding to.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "model/change.h"
#include "model/schema.h"

namespace ambit::documents::csv {

// The kinds of attributes, by type and then by name.
using AttributeKinds = std::map<std::string, model::Kind, std::less<>>;
using Types = std::map<std::string, AttributeKinds, std::less<>>;

// Those that are stored, with those that the change puts.
Types types_of(const model::Schema& stored, const model::Change& change);

// Whether it starts with one of the types and a colon.
bool is_ref(std::string_view text, const Types& types);

// Nothing if the type has no such attribute.
std::optional<model::Kind> kind_of(const Types& types, std::string_view type,
                                   std::string_view name);

// Other than the root.
bool may_have_other_parents(std::string_view type, const model::Schema& stored,
                            const model::Change& change);

}  // namespace ambit::documents::csv
