#pragma once

#include "model/schema.h"

namespace ambit::model {

// The parts of a type that name no other type: its options, actions, bundles and attributes.
Type build_type(const TypeRecord& record, Diagnostics& diagnostics);

// Reports a name that cannot be used. `what` is "type", "action" and so on.
bool check_name(std::string_view what, const Text& name, Diagnostics& diagnostics);

}  // namespace ambit::model
