#pragma once

#include <string_view>

#include "model/schema.h"

namespace ambit::admin {

// The refs that stand for the placeholders.
struct Creation {
  std::string_view self;
  std::string_view scope;
  std::string_view creator;
};

// The records that come with a new entity of the type.
model::Facts expand_on_create(const model::Type& type, const Creation& creation,
                              model::Diagnostics& diagnostics);

// Whether some creation's `on_create` could produce an entity with this ref.
bool is_reserved(const model::Schema& schema, std::string_view ref);

}  // namespace ambit::admin
