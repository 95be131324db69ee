#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ambit/diagnostic.h"
#include "ambit/snapshot.h"
#include "engine/hint.h"

namespace ambit::cli {

// One line on standard output.
void print_json(const Properties& object);
Value::List to_values(const std::vector<Diagnostic>& diagnostics);

// To standard error, so that the answer stands alone on standard output.
void print_hint(const std::optional<engine::Hint>& hint);
// On whatever a denied request names that is unknown.
void print_hints(const Snapshot& snapshot, const Request& request);

// `allow`, or `deny` and the reason.
std::string describe(const Decision& decision);

// "1 test", "2 tests".
std::string count_of(std::size_t count, std::string_view one, std::string_view many);

}  // namespace ambit::cli
