// Places in the log, as callers see them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "store/store.h"

namespace ambit::service {

// The entry's number and the start of its hash, since a restore uses numbers again.
std::string revision_of(const store::Link& link);
// The entry's number. Nothing if the text is malformed.
std::optional<std::uint64_t> entry_of(std::string_view revision);
// Decimal digits alone.
std::optional<std::uint64_t> parse_number(std::string_view text);

}  // namespace ambit::service
