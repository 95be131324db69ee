#include "store/postgres/format.h"

#include <fmt/format.h>

#include <array>

namespace ambit::store::postgres {
namespace {

constexpr std::uint64_t kFormat = 1;

// Once released they never change: a new format adds statements that lead on from them.
constexpr std::array kTables{
    R"(CREATE FUNCTION ambit.slot(key bytea) RETURNS bytea LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN length(key) <= 512 THEN key ELSE substr(key, 1, 512) || sha256(key) END)",
    R"(CREATE TABLE ambit.head (
  id smallint PRIMARY KEY CHECK (id = 1), format bigint NOT NULL,
  entry bigint NOT NULL, hash bytea NOT NULL,
  change_entry bigint NOT NULL, change_hash bytea NOT NULL,
  last_line bigint NOT NULL, time bigint NOT NULL, indexed_entry bigint NOT NULL,
  checksum bigint NOT NULL))",
    R"(CREATE TABLE ambit.records (
  kind smallint NOT NULL, key bytea NOT NULL, json bytea NOT NULL, born bigint NOT NULL))",
    "CREATE UNIQUE INDEX records_by_key ON ambit.records (kind, ambit.slot(key))",
    R"(CREATE TABLE ambit.entries (
  number bigint PRIMARY KEY, hash bytea NOT NULL,
  first_line bigint NOT NULL, last_line bigint NOT NULL, time bigint NOT NULL,
  actor bytea NOT NULL, admin_area smallint NOT NULL,
  refusal bytea NOT NULL, attempt bytea NOT NULL, event bytea NOT NULL))",
    R"(CREATE TABLE ambit.lines (
  number bigint PRIMARY KEY, kind smallint, key bytea NOT NULL,
  json_before bytea NOT NULL, json_after bytea NOT NULL, scopes bytea NOT NULL,
  implied smallint NOT NULL))",
    R"(CREATE TABLE ambit.scope_lines (
  scope bytea NOT NULL, entry bigint NOT NULL,
  first_line bigint NOT NULL, last_line bigint NOT NULL,
  PRIMARY KEY (scope, entry, first_line)))",
    "CREATE INDEX scope_lines_by_age ON ambit.scope_lines (first_line)",
    R"(CREATE TABLE ambit.receipts (
  caller bytea NOT NULL, key bytea NOT NULL, fingerprint bytea NOT NULL,
  entry bigint NOT NULL, edited smallint NOT NULL, time bigint NOT NULL,
  roles bytea NOT NULL, tokens bytea NOT NULL, PRIMARY KEY (caller, key)))",
    "CREATE INDEX receipts_by_age ON ambit.receipts (time)",
    R"(CREATE TABLE ambit.account_rows (
  kind bytea NOT NULL, key bytea NOT NULL, owner bytea NOT NULL, json bytea NOT NULL,
  expires bigint, provisional smallint NOT NULL))",
    "CREATE UNIQUE INDEX account_rows_by_key ON ambit.account_rows (kind, ambit.slot(key))",
    "CREATE INDEX account_rows_by_owner ON ambit.account_rows (owner, kind)",
    "CREATE INDEX account_rows_by_expiry ON ambit.account_rows (expires) WHERE expires IS NOT NULL",
    "CREATE INDEX account_rows_provisional ON ambit.account_rows (provisional) WHERE provisional = "
    "1",
};

}  // namespace

// From the catalogue itself, since what a session has cached of it may be out of date.
bool has_tables(Connection& connection) {
  return connection
             .run(
                 "SELECT FROM pg_catalog.pg_tables WHERE schemaname = 'ambit' AND tablename = "
                 "'head'")
             .size() > 0;
}

void create_tables(Connection& connection) {
  // "Ambt". Of two commands that start together, one waits.
  connection.run("SELECT pg_advisory_xact_lock(1097687668, 0)");
  if (has_tables(connection)) return;
  // A user who may not create one can be given it.
  if (connection.run("SELECT FROM pg_catalog.pg_namespace WHERE nspname = 'ambit'").size() == 0)
    connection.queue("CREATE SCHEMA ambit");
  for (const char* statement : kTables) connection.queue(statement);
  connection.run("INSERT INTO ambit.head VALUES (1, $1, 0, $2, 0, $2, 0, 0, 0, 0)", kFormat,
                 Hash());
}

void require_format(std::uint64_t format) {
  if (format == kFormat) return;
  throw Error(
      fmt::format("the database is from a newer version of Ambit: it has format {}, and this "
                  "version reads up to {}\n  help: run the newer version",
                  format, kFormat));
}

}  // namespace ambit::store::postgres
