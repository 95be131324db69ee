#pragma once

#include <string_view>

namespace ambit::http {

// The bytes of docs/openapi.json.
std::string_view openapi_document();

}  // namespace ambit::http
