// Values for options that were not typed: from the environment, and else from a file.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace ambit::cli {

// An option that can be set so. `--max-waiting` is `AMBIT_MAX_WAITING`, and the key `max-waiting`.
struct Setting {
  // Without its dashes.
  std::string name;
  // Throws std::invalid_argument for a value that it does not take.
  std::function<void(const std::string&)> assign;
  bool is_list = false;
  // In a file, a relative one starts from the file's folder.
  bool is_path = false;
  // Of the settings with one group, only those from the strongest source count.
  std::string group{};
  bool was_typed = false;
};

// Empty if it is not set.
std::string environment(const std::string& name);

// Throws LoadError for faults in the file, which may be absent, and std::invalid_argument for those
// in the environment. With `is_complete`, a key that is not among the settings is a fault.
void apply_settings(const std::vector<Setting>& settings, const std::filesystem::path& file,
                    bool is_complete);

}  // namespace ambit::cli
