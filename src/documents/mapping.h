// The forms in which the command line and the server take a mapping and give a filter.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "ambit/filter.h"

namespace ambit::documents {

// Each throws FilterError.
Mapping read_mapping(const Properties& object);
Dialect read_dialect(std::string_view name);

// `{"condition": ..., "sql": {...}}`, with the SQL in that dialect or else in both.
std::string filter_json(const Filter& filter, std::optional<Dialect> only,
                        std::size_t first_parameter);

}  // namespace ambit::documents
