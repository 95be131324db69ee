#include "cli/store_options.h"

#include <stdexcept>

namespace ambit::cli {
namespace {

constexpr std::size_t kShortestTimeoutMs = 200;
constexpr std::size_t kLongestTimeoutMs = 600'000;

}  // namespace

void StoreOptions::declare(Options& options, bool are_alternatives) {
  options.settable([&] {
    options.text("--data", "DIR", data_, "The folder of a store");
    options.text("--database", "URL", url_, "A store in PostgreSQL: postgresql://USER@HOST/NAME");
    options.number("--database-timeout-ms", timeout_ms_, kShortestTimeoutMs, kLongestTimeoutMs,
                   "Time for the database to answer");
  });
  if (are_alternatives) options.alternatives({"data", "database"}, was_typed_);
}

store::Location StoreOptions::as_given() const {
  return {data_, {url_, std::chrono::milliseconds(timeout_ms_)}};
}

store::Location StoreOptions::location() const {
  if (!is_given())
    throw std::invalid_argument("no store was named\n  help: add `--data DIR` or `--database URL`");
  if (!data_.empty() && !url_.empty())
    throw std::invalid_argument("--data cannot go with --database\n  help: name one store");
  return as_given();
}

store::Location StoreOptions::both() const {
  if (!data_.empty() && !url_.empty()) return as_given();
  throw std::invalid_argument("the command needs both `--data DIR` and `--database URL`");
}

}  // namespace ambit::cli
