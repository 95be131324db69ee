#pragma once

#include "model/roles.h"

namespace ambit::model {

// The defined types that a permission names.
TypeSet types_named(const PermissionRecord& record, const Schema& schema);

Permission build_permission(const PermissionRecord& record, const Schema& schema,
                            Diagnostics& diagnostics);

}  // namespace ambit::model
