#include "store/sqlite/connection.h"

#include <fmt/format.h>
#include <sqlite3.h>

#include <algorithm>
#include <system_error>
#include <thread>

#include "model/text.h"

namespace ambit::store::sqlite {
namespace {

// Short, so that a command gets its turn between the commits of a busy server.
constexpr std::chrono::microseconds kLockRetry{500};
constexpr int kCopyPages = 4096;

std::string name_of(const std::filesystem::path& file) {
  return fmt::format("`{}`", model::printable(file.native()));
}

}  // namespace

Damaged::Damaged(const std::filesystem::path& file, std::string_view how)
    : Error(fmt::format("{} is damaged, or is no store of Ambit's: {}\n"
                        "  help: check the path, or restore a backup into a new folder",
                        name_of(file), model::printable(how))) {}

Query::Query(const char* sql, Connection& connection)
    : connection_(connection), statement_(connection.prepared(sql)) {}

Query::~Query() { sqlite3_reset(statement_); }

bool Query::next() {
  const int status = sqlite3_step(statement_);
  if (status != SQLITE_ROW && status != SQLITE_DONE) connection_.check(status);
  return status == SQLITE_ROW;
}

bool Query::is_null(int column) const {
  return sqlite3_column_type(statement_, column) == SQLITE_NULL;
}

std::uint64_t Query::number(int column) const {
  return static_cast<std::uint64_t>(sqlite3_column_int64(statement_, column));
}

// As a blob, which spares SQLite a copy that ends in a zero.
std::string_view Query::text(int column) const {
  const void* bytes = sqlite3_column_blob(statement_, column);
  if (!bytes) return "";
  return {static_cast<const char*>(bytes),
          static_cast<std::size_t>(sqlite3_column_bytes(statement_, column))};
}

Time Query::time(int column) const {
  return Time(Time::duration(sqlite3_column_int64(statement_, column)));
}

Hash Query::hash(int column) const {
  Hash hash{};
  const std::string_view bytes = text(column);
  if (bytes.size() != hash.size()) throw Damaged(connection_.file(), "a hash has the wrong size");
  std::ranges::copy(bytes, hash.begin());
  return hash;
}

void Query::bind(std::uint64_t number) {
  connection_.check(sqlite3_bind_int64(statement_, ++bound_, static_cast<sqlite3_int64>(number)));
}

void Query::bind(const std::optional<std::uint64_t>& number) {
  if (number) return bind(*number);
  connection_.check(sqlite3_bind_null(statement_, ++bound_));
}

void Query::bind(std::string_view text) {
  connection_.check(sqlite3_bind_text64(statement_, ++bound_, text.empty() ? "" : text.data(),
                                        text.size(), SQLITE_STATIC, SQLITE_UTF8));
}

void Query::bind(Time time) { bind(static_cast<std::uint64_t>(time.time_since_epoch().count())); }

void Query::bind(const Hash& hash) {
  connection_.check(
      sqlite3_bind_blob64(statement_, ++bound_, hash.data(), hash.size(), SQLITE_STATIC));
}

Connection::Connection(std::filesystem::path file, std::chrono::milliseconds patience)
    : file_(std::move(file)), patience_(patience), handle_(nullptr, sqlite3_close) {
  sqlite3* opened = nullptr;
  // Absolute, since SQLite may read a name that starts with `file:` as a URI.
  const int status = sqlite3_open_v2(std::filesystem::absolute(file_).c_str(), &opened,
                                     SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(opened);
  check(status);
  check(sqlite3_db_config(opened, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr));
  // A backup may come from anywhere.
  check(sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr));
  check(sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr));
  check(sqlite3_db_config(opened, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr));
  check(sqlite3_busy_handler(opened, wait_for_lock, this));
}

Connection::~Connection() {
  for (const auto& known : statements_) sqlite3_finalize(known.second);
}

void Connection::run_script(const std::string& sql) {
  check(sqlite3_exec(handle_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

void Connection::roll_back() noexcept {
  if (sqlite3_get_autocommit(handle_.get()) != 0) return;
  sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

bool Connection::has_moved() {
  int moved = 0;
  sqlite3_file_control(handle_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved != 0;
}

void Connection::tidy_on_close() {
  sqlite3_db_config(handle_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
}

void Connection::copy_from(Connection& source, const Progress& progress) {
  std::unique_ptr<sqlite3_backup, int (*)(sqlite3_backup*)> copy(
      sqlite3_backup_init(handle_.get(), "main", source.handle_.get(), "main"),
      sqlite3_backup_finish);
  if (!copy) check(sqlite3_errcode(handle_.get()));
  int status = SQLITE_OK;
  while ((status = sqlite3_backup_step(copy.get(), kCopyPages)) == SQLITE_OK) {
    const auto total = static_cast<std::size_t>(sqlite3_backup_pagecount(copy.get()));
    const auto left = static_cast<std::size_t>(sqlite3_backup_remaining(copy.get()));
    if (progress) progress("Copying pages", total - left, total);
  }
  check(sqlite3_backup_finish(copy.release()));
  if (status != SQLITE_DONE) check(status);
}

void Connection::check(int status) const {
  if (status == SQLITE_OK) return;
  const char* message = sqlite3_errmsg(handle_.get());
  if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB || status == SQLITE_ERROR)
    throw Damaged(file_, message);
  if (status == SQLITE_BUSY) {
    throw Error(fmt::format("{} stayed locked by another writer for {} ms", name_of(file_),
                            patience_.count()));
  }
  std::string text = fmt::format("{} failed: {}", name_of(file_), model::printable(message));
  const int cause = sqlite3_system_errno(handle_.get());
  if (cause != 0 && (status == SQLITE_IOERR || status == SQLITE_CANTOPEN))
    text += fmt::format(" ({})", std::generic_category().message(cause));
  throw Error(text);
}

sqlite3_stmt* Connection::prepared(const char* sql) {
  sqlite3_stmt*& statement = statements_[sql];
  if (!statement) {
    check(
        sqlite3_prepare_v3(handle_.get(), sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, nullptr));
  }
  return statement;
}

int Connection::wait_for_lock(void* self, int attempts) {
  Connection& connection = *static_cast<Connection*>(self);
  const auto now = std::chrono::steady_clock::now();
  if (attempts == 0) connection.waiting_since_ = now;
  if (now - connection.waiting_since_ >= connection.patience_) return 0;
  std::this_thread::sleep_for(kLockRetry);
  return 1;
}

}  // namespace ambit::store::sqlite
