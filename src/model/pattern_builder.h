#pragma once

#include <span>

#include "model/patterns.h"

namespace ambit::model {

// `records` are those of the schema's types, in their order. Reports what is wrong.
Patterns build_patterns(Channel channel, std::span<const TypeRecord* const> records,
                        const Schema& schema, Diagnostics& diagnostics);

}  // namespace ambit::model
