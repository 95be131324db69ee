#pragma once

#include <string_view>

namespace ambit::http {

// Tells the operator, as one printable line on standard error. Safe from any thread.
void log_problem(std::string_view what, std::string_view cause) noexcept;

}  // namespace ambit::http
