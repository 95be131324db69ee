// A thin cover on SQLite's C interface. Whatever fails throws Error, naming the file.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "store/store.h"

struct sqlite3;
struct sqlite3_stmt;

namespace ambit::store::sqlite {

class Connection;

// One run of a statement. What is bound must outlive it; what is read lasts until the next row.
class Query {
 public:
  template <typename... Values>
  Query(Connection& connection, const char* sql, const Values&... values) : Query(sql, connection) {
    (bind(values), ...);
  }
  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;
  ~Query();

  // False after the last row.
  bool next();

  bool is_null(int column) const;
  std::uint64_t number(int column) const;
  std::string_view text(int column) const;
  Time time(int column) const;
  Hash hash(int column) const;

 private:
  Query(const char* sql, Connection& connection);

  // SQLite's integers are signed, so one of 2^63 or more is kept as a negative one.
  void bind(std::uint64_t number);
  void bind(const std::optional<std::uint64_t>& number);
  void bind(std::string_view text);
  void bind(Time time);
  void bind(const Hash& hash);

  Connection& connection_;
  sqlite3_stmt* statement_;
  int bound_ = 0;
};

// For one thread at a time. Closing it leaves the write-ahead log alone, unless told otherwise.
class Connection {
 public:
  // The file must exist. `patience` is how long it waits for a lock.
  Connection(std::filesystem::path file, std::chrono::milliseconds patience);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  const std::filesystem::path& file() const { return file_; }

  // `sql` is a literal, which is compiled once.
  template <typename... Values>
  void run(const char* sql, const Values&... values) {
    Query(*this, sql, values...).next();
  }
  // The first column of the first row, or 0.
  template <typename... Values>
  std::uint64_t number(const char* sql, const Values&... values) {
    Query query(*this, sql, values...);
    return query.next() ? query.number(0) : 0;
  }
  void run_script(const std::string& sql);
  // Does nothing outside a transaction.
  void roll_back() noexcept;

  // Whether the path no longer names the file that is open.
  bool has_moved();
  // If this is the last connection to close, it then moves the write-ahead log into the file.
  void tidy_on_close();
  // Replaces all that is here with `source`, in one transaction. `source` must be in one too.
  void copy_from(Connection& source, const Progress& progress);

 private:
  friend Query;

  void check(int status) const;
  sqlite3_stmt* prepared(const char* sql);
  static int wait_for_lock(void* self, int attempts);

  std::filesystem::path file_;
  std::chrono::milliseconds patience_;
  std::chrono::steady_clock::time_point waiting_since_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
  std::unordered_map<const char*, sqlite3_stmt*> statements_;
};

// The file is not what SQLite or Ambit wrote.
class Damaged : public Error {
 public:
  Damaged(const std::filesystem::path& file, std::string_view how);
};

}  // namespace ambit::store::sqlite
