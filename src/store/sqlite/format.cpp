#include "store/sqlite/format.h"

#include <fmt/format.h>

#include <array>

#include "model/text.h"
#include "store/sqlite/connection.h"

namespace ambit::store::sqlite {
namespace {

// "Ambt"
constexpr std::uint64_t kApplicationId = 0x416d6274;

// One that was released never changes. Each index costs every commit a page, so there are few.
constexpr auto kMigrations = std::to_array<std::string_view>({R"(
CREATE TABLE head (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  entry INTEGER NOT NULL, hash BLOB NOT NULL,
  change_entry INTEGER NOT NULL, change_hash BLOB NOT NULL,
  last_line INTEGER NOT NULL, time INTEGER NOT NULL, indexed_entry INTEGER NOT NULL,
  checksum INTEGER NOT NULL, settled INTEGER NOT NULL);
INSERT INTO head VALUES (1, 0, zeroblob(32), 0, zeroblob(32), 0, 0, 0, 0, 0);
CREATE TABLE records (
  kind INTEGER NOT NULL, key TEXT NOT NULL, json TEXT NOT NULL, born INTEGER NOT NULL,
  PRIMARY KEY (kind, key)) WITHOUT ROWID;
CREATE TABLE entries (
  number INTEGER PRIMARY KEY, hash BLOB NOT NULL,
  first_line INTEGER NOT NULL, last_line INTEGER NOT NULL, time INTEGER NOT NULL,
  actor TEXT NOT NULL, admin_area INTEGER NOT NULL, refusal TEXT NOT NULL, attempt TEXT NOT NULL);
CREATE TABLE lines (
  number INTEGER PRIMARY KEY, kind INTEGER, key TEXT NOT NULL,
  json_before TEXT NOT NULL, json_after TEXT NOT NULL, scopes TEXT NOT NULL,
  implied INTEGER NOT NULL);
CREATE TABLE scope_lines (
  scope TEXT NOT NULL, entry INTEGER NOT NULL,
  first_line INTEGER NOT NULL, last_line INTEGER NOT NULL,
  PRIMARY KEY (scope, entry, first_line)) WITHOUT ROWID;
CREATE TABLE receipts (
  id INTEGER PRIMARY KEY, caller TEXT NOT NULL, key TEXT NOT NULL, fingerprint TEXT NOT NULL,
  entry INTEGER NOT NULL, edited INTEGER NOT NULL, time INTEGER NOT NULL,
  roles TEXT NOT NULL, tokens TEXT NOT NULL,
  UNIQUE (caller, key));
)",
                                                              R"(
ALTER TABLE entries ADD COLUMN event TEXT NOT NULL DEFAULT '';
ALTER TABLE scope_lines RENAME TO old_scope_lines;
CREATE TABLE scope_lines (
  block INTEGER NOT NULL, scope TEXT NOT NULL, entry INTEGER NOT NULL,
  first_line INTEGER NOT NULL, last_line INTEGER NOT NULL,
  PRIMARY KEY (block, scope, entry, first_line)) WITHOUT ROWID;
INSERT INTO scope_lines SELECT entry / 1024, * FROM old_scope_lines;
DROP TABLE old_scope_lines;
CREATE TABLE account_rows (
  kind TEXT NOT NULL, key TEXT NOT NULL, owner TEXT NOT NULL, json TEXT NOT NULL,
  expires INTEGER, provisional INTEGER NOT NULL,
  PRIMARY KEY (kind, key)) WITHOUT ROWID;
CREATE INDEX account_rows_by_owner ON account_rows (owner, kind, key);
CREATE INDEX account_rows_by_expiry ON account_rows (expires) WHERE expires IS NOT NULL;
CREATE INDEX account_rows_provisional ON account_rows (provisional) WHERE provisional = 1;
)"});

}  // namespace

Migrations migrations() { return kMigrations; }

std::uint64_t checked_format(Connection& connection, Migrations known) {
  const std::uint64_t format = connection.number("PRAGMA user_version");
  if (connection.number("PRAGMA application_id") != kApplicationId || format == 0)
    throw Damaged(connection.file(), "it lacks Ambit's mark");
  if (format <= known.size()) return format;
  throw Error(
      fmt::format("`{}` is from a newer version of Ambit: it has format {}, and this version "
                  "reads up to {}\n  help: run the newer version",
                  model::printable(connection.file().native()), format, known.size()));
}

void migrate(Connection& connection, Migrations known) {
  connection.run("BEGIN IMMEDIATE");
  try {
    // Read under the lock, since another process may just have done the same.
    for (std::uint64_t format = connection.number("PRAGMA user_version"); format < known.size();) {
      connection.run_script(std::string(known[format++]));
      connection.run_script(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                                        kApplicationId, format));
    }
    connection.run("COMMIT");
  } catch (...) {
    connection.roll_back();
    throw;
  }
}

}  // namespace ambit::store::sqlite
