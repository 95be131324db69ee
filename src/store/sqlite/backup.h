#pragma once

#include <filesystem>

#include "store/verify.h"

namespace ambit::store::sqlite {

// Copies the store as of one moment into a single private file, and holds up no writer. It returns
// the copy's head. Throws Error if the file exists, unless it may be replaced.
Head back_up(const std::filesystem::path& data, const std::filesystem::path& file, bool replace,
             const Progress& progress = {});
// The same for a store in any database.
Head back_up(Reader& source, const std::filesystem::path& file, bool replace,
             const Progress& progress = {});

// A new name in the folder, for a store that a restore replaces.
std::filesystem::path name_for_previous(const std::filesystem::path& folder);

struct Restored {
  // Of the backup. With a fault, nothing was done.
  Verdict verdict;
  // A backup of the store that was replaced, if one was.
  std::filesystem::path previous;
};

// Verifies the backup, and makes it the folder's store in one step, also beneath a running server.
// Throws Error if there is a store, unless it may be replaced.
Restored restore(const std::filesystem::path& file, const std::filesystem::path& data, bool replace,
                 const Progress& progress = {});

}  // namespace ambit::store::sqlite
