#pragma once

#include <optional>
#include <string>

#include "ambit/query.h"
#include "cli/options.h"
#include "model/json_writer.h"

namespace ambit::cli {

// Without these options a command prints all its results.
class PageOptions {
 public:
  void declare(Options& options);
  // It views this object.
  Page page() const { return {after_, limit_, total_}; }

  // One id a line, or JSON with them under `key`.
  void print(const Listing& listing, std::string_view key, bool json) const;
  // Ends a page: prints `results` with the rest, or if it is not JSON says on standard error what
  // follows. `last` is the key of the last result.
  void finish(std::optional<model::JsonObject> results, std::string_view last, bool more,
              std::optional<std::size_t> total) const;

 private:
  std::string after_;
  std::size_t limit_ = Page().limit;
  bool total_ = false;
};

}  // namespace ambit::cli
