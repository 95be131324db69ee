#pragma once

#include <string>
#include <string_view>

#include "http/route.h"

namespace ambit::http {

// A redirect to the provider, with the cookie that its callback needs. `link` may be empty.
Response depart(const Call& call, std::string_view provider, const std::string& link,
                std::string_view return_to);

}  // namespace ambit::http
