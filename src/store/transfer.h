// Moves whole stores. A backup is a SQLite file, wherever its store was and wherever it goes.
#pragma once

#include <filesystem>

#include "store/location.h"
#include "store/sqlite/backup.h"

namespace ambit::store {

using sqlite::Restored;

// As those of SQLite. What a restore replaces in a database is saved beside the backup.
Head back_up(const Location& from, const std::filesystem::path& file, bool replace,
             const Progress& progress = {});
Restored restore(const std::filesystem::path& file, const Location& to, bool replace,
                 const Progress& progress = {});

// Verifies a folder's store, and unless that finds a fault copies it into a database that has none.
// The folder takes no changes meanwhile, and is left as it is.
Verdict migrate(const std::filesystem::path& data, const postgres::Options& database,
                const Progress& progress = {});

}  // namespace ambit::store
