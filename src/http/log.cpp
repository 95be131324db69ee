#include "http/log.h"

#include <fmt/format.h>

#include <cstdio>
#include <exception>
#include <tuple>

#include "model/text.h"

namespace ambit::http {

void log_problem(std::string_view what, std::string_view cause) noexcept {
  try {
    fmt::print(stderr, "ambit: {}: {}\n", model::printable(what), model::printable(cause));
  } catch (const std::exception&) {
    std::ignore = std::fputs("ambit: a problem could not be logged\n", stderr);
  }
}

}  // namespace ambit::http
