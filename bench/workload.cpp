#include "workload.h"

#include <unistd.h>

#include <fstream>
#include <stdexcept>

#include "ambit/load.h"
#include "engine/state.h"
#include "timing.h"

namespace ambit::bench {
namespace {

std::size_t resident_now() {
  std::size_t total_pages = 0;
  std::size_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> total_pages >> resident_pages;
  return resident_pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace

std::vector<Check> read_checks(const std::filesystem::path& folder) {
  std::vector<Check> checks;
  std::ifstream table(folder / "checks.tsv");
  for (Check check; table >> check.subject >> check.action >> check.resource >> check.allowed;) {
    checks.push_back(check);
  }
  if (checks.empty()) throw std::runtime_error("there are no checks in " + folder.string());
  return checks;
}

Workload::Workload(std::filesystem::path written) : folder(std::move(written)) {
  load_seconds = seconds_for([&] { snapshot = load_files({folder}).snapshot; });
  resident_bytes = resident_now();
  checks = read_checks(folder);
}

std::size_t Workload::entities() const { return snapshot.state().entities.size(); }

}  // namespace ambit::bench
