#pragma once

#include <string_view>

#include "engine/state.h"
#include "http/target.h"
#include "model/change.h"

namespace ambit::http {

// The change that a caller's CSV asks for, under the options in the query. Throws Refusal for an
// option, and LoadError for the file.
model::Change read_table(std::string_view bytes, const Query& query, const engine::State& stored);

}  // namespace ambit::http
