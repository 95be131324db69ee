#include "store/faulty_disk.h"

#include <sqlite3.h>

#include <map>
#include <optional>

namespace ambit::testing {
namespace {

using Fault = FaultyDisk::Fault;

// A file keeps the real layout, and only its table of methods is replaced.
struct Watched {
  const sqlite3_io_methods* real = nullptr;
  sqlite3_io_methods methods{};
  bool is_log = false;
};

struct Disk {
  sqlite3_vfs* real = nullptr;
  sqlite3_vfs shim{};
  std::map<sqlite3_file*, Watched> files;
  std::optional<Fault> fault;
  std::size_t to_pass = 0;
  bool lasting = false;
  bool failed = false;
  bool unsynced_log = false;
};

Disk& disk() {
  static Disk state;
  return state;
}

std::optional<Fault> next_fault() {
  Disk& state = disk();
  if (!state.fault || (state.failed && !state.lasting)) return std::nullopt;
  if (state.to_pass > 0) {
    --state.to_pass;
    return std::nullopt;
  }
  state.failed = true;
  return state.fault;
}

int write(sqlite3_file* file, const void* bytes, int size, sqlite3_int64 offset) {
  const Watched& watched = disk().files.at(file);
  const std::optional<Fault> fault = next_fault();
  if (fault == Fault::kFull) return SQLITE_FULL;
  disk().unsynced_log = disk().unsynced_log || watched.is_log;
  const int status =
      watched.real->xWrite(file, bytes, fault == Fault::kTorn ? size / 2 : size, offset);
  return fault ? SQLITE_IOERR_WRITE : status;
}

int sync(sqlite3_file* file, int flags) {
  const Watched& watched = disk().files.at(file);
  if (next_fault()) return SQLITE_IOERR_FSYNC;
  if (watched.is_log) disk().unsynced_log = false;
  return watched.real->xSync(file, flags);
}

int truncate(sqlite3_file* file, sqlite3_int64 size) {
  if (next_fault()) return SQLITE_IOERR_TRUNCATE;
  return disk().files.at(file).real->xTruncate(file, size);
}

int open(sqlite3_vfs*, const char* name, sqlite3_file* file, int flags, int* out_flags) {
  const int status = disk().real->xOpen(disk().real, name, file, flags, out_flags);
  if (status != SQLITE_OK) return status;
  Watched& watched = disk().files[file];
  watched = {file->pMethods, *file->pMethods, (flags & SQLITE_OPEN_WAL) != 0};
  watched.methods.xWrite = write;
  watched.methods.xSync = sync;
  watched.methods.xTruncate = truncate;
  file->pMethods = &watched.methods;
  return status;
}

}  // namespace

FaultyDisk::FaultyDisk() {
  Disk& state = disk();
  state = {};
  state.real = sqlite3_vfs_find(nullptr);
  state.shim = *state.real;
  state.shim.zName = "faulty";
  state.shim.xOpen = open;
  sqlite3_vfs_register(&state.shim, 1);
}

FaultyDisk::~FaultyDisk() {
  sqlite3_vfs_unregister(&disk().shim);
  sqlite3_vfs_register(disk().real, 1);
}

void FaultyDisk::fail_after(std::size_t operations, Fault fault, bool lasting) {
  Disk& state = disk();
  state.fault = fault;
  state.to_pass = operations;
  state.lasting = lasting;
  state.failed = false;
}

bool FaultyDisk::mend() {
  disk().fault.reset();
  return disk().failed;
}

bool FaultyDisk::has_unsynced_log() { return disk().unsynced_log; }

}  // namespace ambit::testing
