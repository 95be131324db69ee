#pragma once

#include <optional>
#include <string>

#include "ambit/time.h"
#include "ambit/value.h"

namespace ambit::admin {

// Who asks for a change or a read, and how they came in.
struct Caller {
  // Whoever runs `ambit` against the store. No permission is checked.
  static Caller the_operator() { return {.is_operator = true}; }

  // With the operator's freedom, for a change whose right was checked in another way. The log
  // names `actor`.
  static Caller on_behalf_of(std::string actor) {
    return {.ref = std::move(actor), .is_operator = true};
  }

  // All the context that the caller's own requests have.
  Properties context() const { return {{"mfa", mfa}, {"admin_area", admin_area}}; }

  // A principal's; empty for the operator.
  std::string ref{};
  bool mfa = false;
  bool admin_area = false;
  bool is_operator = false;
  // When the API token that they came with ends.
  std::optional<Time> expires{};
  // The id of that token, or of their session.
  std::string credential{};
};

}  // namespace ambit::admin
