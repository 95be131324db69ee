#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/store_options.h"
#include "documents/suite.h"

namespace ambit::cli {

// Where a command's facts come from: documents (`-f FILE`, `--preset NAME`, or both), or a store.
class Source {
 public:
  void declare(Options& options);
  // For files named without `-f`.
  void add_files(const std::vector<std::string>& files);

  // Throws LoadError, or std::invalid_argument if no source was named. Warnings are in the result.
  documents::Suite load() const;
  // The store's facts as they were then. Throws std::invalid_argument if there is no store.
  Snapshot load_as_of(Time time) const;

  // Documents override a store from the settings. Throws std::invalid_argument if both were typed.
  std::optional<store::Location> location() const;

 private:
  std::vector<std::string> files_;
  std::string preset_;
  StoreOptions store_;
};

// To standard error.
void print_warnings(const std::vector<Diagnostic>& warnings);

}  // namespace ambit::cli
