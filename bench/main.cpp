// ambit_bench FLEET [STRAIN...]: times the workloads in these folders, and prints the figures as
// JSON for run.py. AMBIT_BENCH_ONLY=NAME repeats one pass for a profiler.
#include <fmt/format.h>

#include <cstdlib>
#include <deque>

#include "passes.h"

namespace ambit::bench {
namespace {

void run(const std::vector<std::filesystem::path>& folders) {
  std::deque<Workload> workloads;
  const Workload& fleet = workloads.emplace_back(folders.front());
  Passes passes = floor_passes(fleet);
  passes.insert({{"check", check_pass(fleet)}, {"batch", batch_pass(fleet)}});
  passes.merge(query_passes(fleet));
  for (const std::filesystem::path& folder : std::span(folders).subspan(1)) {
    passes[folder.filename()] = check_pass(workloads.emplace_back(folder));
  }
  const char* only = std::getenv("AMBIT_BENCH_ONLY");  // NOLINT(concurrency-mt-unsafe): one thread
  if (only) passes = {{only, passes.at(only)}};
  fmt::print(R"({{"entities": {}, "load_seconds": {}, "resident_bytes": {})", fleet.entities(),
             fleet.load_seconds, fleet.resident_bytes);
  for (const auto& [name, nanoseconds] : time_in_turns(passes, only ? 200 : 15)) {
    fmt::print(R"(, "{}": {:.1f})", name, nanoseconds);
  }
  fmt::print("}}\n");
}

}  // namespace
}  // namespace ambit::bench

int main(int argc, char** argv) try {
  if (argc < 2) throw std::invalid_argument("name a folder that fleet.py wrote");
  ambit::bench::run({argv + 1, argv + argc});
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "ambit_bench: %s\n", error.what()));
  return 2;
}
