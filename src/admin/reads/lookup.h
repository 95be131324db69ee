#pragma once

#include <optional>
#include <string>

#include "admin/reads/onlooker.h"

namespace ambit::admin {

// What a screen needs of one entity: its record, and what the caller may do and ask there.
// Nothing, as if it did not exist, unless they have an action on it or could learn its name.
std::optional<std::string> look_up(const Onlooker& caller, Ref ref);

}  // namespace ambit::admin
