#pragma once

#include <cstddef>
#include <string>

#include "cli/options.h"
#include "store/location.h"

namespace ambit::cli {

// Names a store: `--data DIR` or `--database URL`, typed or from the settings.
class StoreOptions {
 public:
  // A command that takes both sets `are_alternatives` to false.
  void declare(Options& options, bool are_alternatives = true);

  bool is_given() const { return !data_.empty() || !url_.empty(); }
  bool was_typed() const { return was_typed_; }

  // Each throws std::invalid_argument unless exactly one was given, or both.
  store::Location location() const;
  store::Location both() const;

 private:
  store::Location as_given() const;

  std::string data_;
  std::string url_;
  std::size_t timeout_ms_ = static_cast<std::size_t>(store::postgres::Options().timeout.count());
  bool was_typed_ = false;
};

}  // namespace ambit::cli
