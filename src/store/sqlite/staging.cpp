#include "store/sqlite/staging.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "model/text.h"
#include "store/store.h"

namespace ambit::store::sqlite {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, std::string_view verb, int cause = errno) {
  throw Error(fmt::format("`{}` cannot be {}: {}", model::printable(path.native()), verb,
                          std::generic_category().message(cause)));
}

fs::path parent_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

void sync(const fs::path& path) {
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) fail(path, "opened");
  const int cause = fsync(file) == 0 ? 0 : errno;
  close(file);
  // Some file systems cannot sync a folder.
  if (cause != 0 && cause != EINVAL) fail(path, "written to the disk", cause);
}

bool move_file(const fs::path& from, const fs::path& to, bool replace) {
  if (replace) return std::rename(from.c_str(), to.c_str()) == 0;
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return true;
  return (errno == EINVAL || errno == ENOSYS) && link(from.c_str(), to.c_str()) == 0;
}

}  // namespace

Staging::Staging(fs::path target) : target_(std::move(target)) {
  try {
    const fs::path parent = parent_of(target_);
    make_folders(parent, true);
    std::string name = parent / ".ambit-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) fail(parent, "written");
    folder_ = name;
  } catch (...) {
    remove_leftovers();
    throw;
  }
}

Staging::~Staging() { remove_leftovers(); }

void Staging::create_file() const {
  const int created = ::open(file().c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (created < 0) fail(target_, "created");
  close(created);
}

bool Staging::publish(bool replace) {
  // Closing the file moves its log into it, and says nothing if that fails.
  if (has_pending_log(file())) {
    throw Error(fmt::format("`{}` cannot be written whole; the disk may be full",
                            model::printable(target_.native())));
  }
  sync(file());
  if (!move_file(file(), target_, replace)) {
    if (errno == EEXIST) return false;
    fail(target_, "created");
  }
  sync(parent_of(target_));
  for (const fs::path& made : made_) sync(parent_of(made));
  made_.clear();
  return true;
}

void Staging::make_folders(const fs::path& folder, bool is_private) {
  std::error_code ignored;
  if (fs::exists(folder, ignored)) return;
  if (parent_of(folder) != folder) make_folders(parent_of(folder), false);
  if (mkdir(folder.c_str(), is_private ? 0700 : 0777) == 0) return made_.push_back(folder);
  if (errno != EEXIST) fail(folder, "created");
}

void Staging::remove_leftovers() noexcept {
  std::error_code ignored;
  if (!folder_.empty()) fs::remove_all(folder_, ignored);
  for (; !made_.empty(); made_.pop_back()) rmdir(made_.back().c_str());
}

bool has_pending_log(const fs::path& file) {
  std::error_code absent;
  const std::uintmax_t size = fs::file_size(file.native() + "-wal", absent);
  return !absent && size > 0;
}

}  // namespace ambit::store::sqlite
