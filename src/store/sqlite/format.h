// The tables of each format, and the way from one to the next.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace ambit::store::sqlite {

class Connection;

// SQL scripts. The first makes format 1 of an empty file, and each other makes the next format.
using Migrations = std::span<const std::string_view>;

Migrations migrations();

// The file's format. Throws Error if it is not Ambit's, or is newer than `known`. It only reads.
std::uint64_t checked_format(Connection& connection, Migrations known);
// Runs those that the file lacks, all or none.
void migrate(Connection& connection, Migrations known);

}  // namespace ambit::store::sqlite
