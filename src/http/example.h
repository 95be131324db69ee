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
  // The test that it comes from.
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

}  // namespace ambit::http
