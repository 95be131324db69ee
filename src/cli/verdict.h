#pragma once

#include "ambit/value.h"
#include "store/verify.h"

namespace ambit::cli {

// `entries`, `head` and `revision`.
Properties to_properties(const store::Head& head);
Properties to_properties(const store::Verdict& verdict);

// "12 entries; the head is HASH".
std::string describe(const store::Head& head);
// A line for each.
std::string list_faults(const store::Verdict& verdict);

}  // namespace ambit::cli
