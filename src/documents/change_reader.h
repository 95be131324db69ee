// The JSON form of a change, which docs/api.md describes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "ambit/diagnostic.h"
#include "model/change.h"

namespace ambit::documents {

// Throws LoadError, with all that is wrong with its form. What it names is not looked up.
model::Change read_change(std::string json);

// A diagnostic, in the terms of the change that caused it. Every text is printable.
struct ChangeFault {
  // One line: "`put.entities[2].parent` (entity `device:d1`): the message; the help".
  std::string to_string() const;

  // As in `put.entities[2].parent`. Empty if the fault is in a stored record, or in the syntax.
  std::string path{};
  // The end of that path, from the record on: `parent`.
  std::string field{};
  // As in "entity `device:d1`". Empty if it is in no record.
  std::string record{};
  std::string message{};
  std::string help{};
};

// `diagnostics` come from reading `json`, or from judging the change that it gave.
std::vector<ChangeFault> locate_faults(std::string json, std::span<const Diagnostic> diagnostics);

}  // namespace ambit::documents
