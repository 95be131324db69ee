#pragma once

#include <filesystem>
#include <vector>

namespace ambit::store::sqlite {

// A hidden, private folder in which a file is made whole before it gets its name. Unless that
// happens, nothing is left behind: not the folders that were made for it either.
class Staging {
 public:
  // Makes the folders above `target` that are missing.
  explicit Staging(std::filesystem::path target);
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging();

  const std::filesystem::path& folder() const { return folder_; }
  // In `folder`, with the name that the target has.
  std::filesystem::path file() const { return folder_ / target_.filename(); }
  // Makes `file`, empty and private.
  void create_file() const;

  // Moves `file`, which must be closed, to the target for good. False if the target exists, unless
  // it may be replaced.
  bool publish(bool replace = false);

 private:
  void make_folders(const std::filesystem::path& folder, bool is_private);
  void remove_leftovers() noexcept;

  std::filesystem::path target_;
  std::filesystem::path folder_;
  // Outermost first.
  std::vector<std::filesystem::path> made_;
};

// Whether a write-ahead log with something in it stands beside the file.
bool has_pending_log(const std::filesystem::path& file);

}  // namespace ambit::store::sqlite
