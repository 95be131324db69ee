#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "ambit/ambit.h"

namespace ambit::testing {

inline Snapshot load(const std::string& yaml) {
  return load_documents({{"test.yaml", yaml}}).snapshot;
}

// Each error and warning as it is printed.
inline std::vector<std::string> faults_of(const std::vector<Document>& documents) {
  std::vector<Diagnostic> diagnostics;
  try {
    diagnostics = load_documents(documents).warnings;
  } catch (const LoadError& error) {
    diagnostics = error.diagnostics();
  }
  std::vector<std::string> printed;
  printed.reserve(diagnostics.size());
  for (const Diagnostic& diagnostic : diagnostics) printed.push_back(diagnostic.to_string());
  return printed;
}

// Exactly one fault, which has this text in it.
inline ::testing::Matcher<const std::vector<std::string>&> only(const std::string& part) {
  return ::testing::ElementsAre(::testing::HasSubstr(part));
}

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

}  // namespace ambit::testing
