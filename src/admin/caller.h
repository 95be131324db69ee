#pragma once

#include <string>

#include "ambit/value.h"

namespace ambit::admin {

// Who asks for a change or a read, and how they came in.
struct Caller {
  // Whoever runs `ambit` against the store. No permission is checked.
  static Caller the_operator() { return {.is_operator = true}; }

  // All the context that the caller's own requests have.
  Properties context() const { return {{"mfa", mfa}, {"admin_area", admin_area}}; }

  // A principal's; empty for the operator.
  std::string ref{};
  bool mfa = false;
  bool admin_area = false;
  bool is_operator = false;
};

}  // namespace ambit::admin
