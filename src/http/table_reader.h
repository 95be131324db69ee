#pragma once

#include <string_view>

#include "admin/reads/onlooker.h"
#include "http/target.h"
#include "model/change.h"

namespace ambit::http {

// The change that a caller's CSV asks for, under the options in the query. Throws Refusal for an
// option, and LoadError for the file.
model::Change read_table(std::string_view bytes, const Query& query, const admin::Onlooker& caller);

}  // namespace ambit::http
