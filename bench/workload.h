#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "ambit/snapshot.h"

namespace ambit::bench {

struct Check {
  std::string subject;
  std::string action;
  std::string resource;
  bool allowed = false;
};

// Those of a folder that fleet.py or strains.py wrote.
std::vector<Check> read_checks(const std::filesystem::path& folder);

// A folder that fleet.py or strains.py wrote, loaded.
struct Workload {
  explicit Workload(std::filesystem::path written);

  std::size_t entities() const;

  std::filesystem::path folder;
  Snapshot snapshot;
  std::vector<Check> checks;
  double load_seconds = 0;
  // Of the whole process, before the checks are read. It tells of the first workload only.
  std::size_t resident_bytes = 0;
};

}  // namespace ambit::bench
