// A stored record, with the fields that a put gives in place of its own.
#pragma once

#include "model/change.h"

namespace ambit::admin {

model::TypeRecord overlaid(model::TypeRecord stored, const model::Put<model::TypeRecord>& put);
model::RoleRecord overlaid(model::RoleRecord stored, const model::Put<model::RoleRecord>& put);
model::EntityRecord overlaid(model::EntityRecord stored,
                             const model::Put<model::EntityRecord>& put);
model::GrantRecord overlaid(model::GrantRecord stored, const model::Put<model::GrantRecord>& put);

// The default spelt out.
inline std::string_view parent_of(const model::EntityRecord& record) {
  return record.parent ? std::string_view(record.parent->value) : model::kRootRef;
}

}  // namespace ambit::admin
