#pragma once

#include <string>
#include <vector>

#include "cli/options.h"
#include "documents/suite.h"

namespace ambit::cli {

// Where a command's facts come from: `-f FILE`, `--preset NAME`, or both.
class Source {
 public:
  void declare(Options& options);
  // For files named without `-f`.
  void add_files(const std::vector<std::string>& files);

  // Throws LoadError, or std::invalid_argument if no source was named. Warnings are in the result.
  documents::Suite load() const;

 private:
  std::vector<std::string> files_;
  std::string preset_;
};

// To standard error.
void print_warnings(const std::vector<Diagnostic>& warnings);

}  // namespace ambit::cli
