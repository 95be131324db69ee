#pragma once

#include <string>
#include <vector>

#include "cli/options.h"
#include "documents/suite.h"

namespace ambit::cli {

// Where a command's facts come from: documents (`-f FILE`, `--preset NAME`, or both), or the store
// in `--data DIR`.
class Source {
 public:
  void declare(Options& options);
  // For files named without `-f`.
  void add_files(const std::vector<std::string>& files);

  // Throws LoadError, or std::invalid_argument if no source was named. Warnings are in the result.
  documents::Suite load() const;
  // The store's facts as they were then. Throws std::invalid_argument if there is no store.
  Snapshot load_as_of(Time time) const;

  // Empty if it was not given. Throws std::invalid_argument if documents were named too.
  const std::string& data() const;

 private:
  std::vector<std::string> files_;
  std::string preset_;
  std::string data_;
};

// To standard error.
void print_warnings(const std::vector<Diagnostic>& warnings);

}  // namespace ambit::cli
