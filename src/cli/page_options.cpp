#include "cli/page_options.h"

#include <fmt/format.h>

#include "ambit/limits.h"
#include "model/text.h"

namespace ambit::cli {

void PageOptions::declare(Options& options) {
  options.number("--limit", limit_, 0, limits::kRecords, "At most this many (default: all)");
  options.text("--after", "LAST", after_, "Go on after this result of an earlier page");
  options.flag("--total", total_, "Also count the results of all pages");
}

void PageOptions::print(const Listing& listing, std::string_view key, bool json) const {
  std::optional<model::JsonObject> results;
  if (json) {
    results.emplace().add_json(key, model::json_array(listing.ids, model::json_string));
  } else {
    // As they are, for scripts: an id has no control characters.
    for (const std::string& id : listing.ids) fmt::print("{}\n", id);
  }
  finish(std::move(results), listing.ids.empty() ? after_ : listing.ids.back(), listing.more,
         listing.total);
}

void PageOptions::finish(std::optional<model::JsonObject> results, std::string_view last, bool more,
                         std::optional<std::size_t> total) const {
  if (results) {
    results->add("more", more);
    if (total) results->add("total", *total);
    return fmt::print("{}\n", results->text());
  }
  static_cast<void>(std::fflush(stdout));
  if (total) fmt::print(stderr, "total: {}\n", *total);
  if (more && limit_ > 0)
    fmt::print(stderr, "more follow; go on with --after {}\n", model::printable(last));
}

}  // namespace ambit::cli
