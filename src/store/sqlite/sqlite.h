// The embedded store: one SQLite file in a data folder.
#pragma once

#include <chrono>
#include <filesystem>
#include <memory>

#include "store/sqlite/format.h"
#include "store/store.h"

namespace ambit::store::sqlite {

inline constexpr std::chrono::milliseconds kLockPatience{30'000};

struct Options {
  Migrations known = migrations();
  // How long a write waits for the one before it.
  std::chrono::milliseconds patience = kLockPatience;
};

std::filesystem::path file_in(const std::filesystem::path& data);
// Whether the folder has something in a store's place. It may be damaged.
bool has_store(const std::filesystem::path& data);

// Makes the folder and an empty store, unless there is one.
void create(const std::filesystem::path& data, const Options& options = {});
// Migrates an older store. One that is refused, as newer, foreign or damaged, is left untouched.
std::unique_ptr<Store> open(const std::filesystem::path& data, const Options& options = {});

// A connection to a file that `open` would take, with the store's settings. It migrates nothing.
std::unique_ptr<Connection> connect(const std::filesystem::path& file, const Options& options = {});
// Throws Error, with advice, unless `has_store`.
void require_store(const std::filesystem::path& data);

}  // namespace ambit::store::sqlite
