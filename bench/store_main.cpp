// ambit_store_bench FLEET STORE SMALL_STORE: times changes, restarts and a preview on stores that
// hold a large and a small fleet, and prints the figures as JSON for run.py. It writes to both.
// AMBIT_BENCH_ONLY=changes, checks, preview or restart runs one part.
#include <fmt/format.h>

#include <cstdlib>
#include <future>

#include "store_passes.h"

namespace ambit::bench {
namespace {

namespace fs = std::filesystem;

bool is_wanted(std::string_view part) {
  const char* only =
      std::getenv("AMBIT_BENCH_ONLY");  // NOLINT(concurrency-mt-unsafe): none sets it
  return !only || part == only;
}

void run(const fs::path& folder, const fs::path& store, const fs::path& small_store) {
  std::map<std::string, double> figures;
  if (is_wanted("restart")) figures.merge(time_in_turns(restart_passes(folder, store), 3));
  service::Node large({.data = store, .follow = true});
  if (is_wanted("preview")) figures.merge(time_in_turns(preview_passes(large), 15));
  if (is_wanted("changes")) {
    service::Node small({.data = small_store, .follow = true});
    const Passes passes = {{"change", change_pass(large)},
                           {"change_small", change_pass(small)},
                           {"bare_commit", bare_commit_pass(store / "bare.db")}};
    // As in a server, the thread that writes is not the one that loaded.
    figures.merge(std::async(std::launch::async, time_in_turns, passes, 9).get());
  }
  if (is_wanted("checks")) figures.merge(check_rates(large, read_checks(folder), 9));
  print_figures(figures);
}

}  // namespace
}  // namespace ambit::bench

int main(int argc, char** argv) try {
  if (argc != 4) throw std::invalid_argument("name a folder that fleet.py wrote, and two stores");
  ambit::bench::run(argv[1], argv[2], argv[3]);
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "ambit_store_bench: %s\n", error.what()));
  return 2;
}
