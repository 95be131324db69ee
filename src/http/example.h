// A first request for a newcomer to paste.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "ambit/snapshot.h"
#include "documents/test_case.h"

namespace ambit::http {

struct Example {
  // The test that it comes from, or the principal whose token it holds.
  std::string name;
  // For a POSIX shell. It holds the key.
  std::string command;
  std::string answer;
};

struct ExampleTarget {
  std::string_view url{};
  std::string_view key{};
  // A certificate for curl to trust, if any.
  std::string_view certificate{};
};

// From the first test that expects an allow, needs no `time`, and passes. Nothing if there is none.
std::optional<Example> make_example(std::span<const documents::TestCase> tests,
                                    const Snapshot& snapshot, const ExampleTarget& target);

// The first principal who has `administer` at the platform with a second factor, if any has.
std::optional<std::string> first_administrator(const Snapshot& snapshot);
// Asks about something that this administrator may do. The target's key is their token.
Example make_example(const std::string& administrator, const Snapshot& snapshot,
                     const ExampleTarget& target);

}  // namespace ambit::http
