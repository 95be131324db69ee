#include "queries/database.h"

#include <libpq-fe.h>
#include <sqlite3.h>

#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "model/json_writer.h"

namespace ambit::testing {
namespace {

std::string text_of(const Value& value) {
  return value.if_string() ? *value.if_string() : model::json_value(value);
}

class Sqlite final : public Database {
 public:
  Sqlite() {
    sqlite3* opened = nullptr;
    sqlite3_open(":memory:", &opened);
    connection_.reset(opened);
  }

  std::vector<int> run(const Sql& statement) override {
    sqlite3_stmt* prepared = nullptr;
    sqlite3_prepare_v2(connection_.get(), statement.text.c_str(), -1, &prepared, nullptr);
    const std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> guard(prepared,
                                                                           sqlite3_finalize);
    if (!prepared) fail(statement);
    int index = 0;
    for (const Value& value : statement.parameters) bind(prepared, ++index, value);
    if (index != sqlite3_bind_parameter_count(prepared)) fail(statement);
    std::vector<int> numbers;
    int status = 0;
    while ((status = sqlite3_step(prepared)) == SQLITE_ROW)
      numbers.push_back(sqlite3_column_int(prepared, 0));
    if (status != SQLITE_DONE) fail(statement);
    return numbers;
  }

 private:
  static void bind(sqlite3_stmt* prepared, int index, const Value& value) {
    const Value::Number* number = value.if_number();
    if (value.if_bool()) {
      sqlite3_bind_int(prepared, index, *value.if_bool() ? 1 : 0);
    } else if (number && *number == std::trunc(*number) && *number >= INT64_MIN &&
               *number <= INT64_MAX) {
      sqlite3_bind_int64(prepared, index, static_cast<sqlite3_int64>(*number));
    } else if (number) {
      sqlite3_bind_double(prepared, index, static_cast<double>(*number));
    } else if (!value.is_null()) {
      // NOLINTNEXTLINE(performance-no-int-to-ptr): SQLite's own constant
      sqlite3_bind_text(prepared, index, text_of(value).c_str(), -1, SQLITE_TRANSIENT);
    }
  }

  [[noreturn]] void fail(const Sql& statement) const {
    throw std::runtime_error(std::string(sqlite3_errmsg(connection_.get())) + " in " +
                             statement.text);
  }

  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> connection_{nullptr, sqlite3_close};
};

class Postgres final : public Database {
 public:
  Postgres() {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): one thread
    const char* host = std::getenv("PGHOST");
    if (!host || std::string_view(host).find("ambit-postgres") == std::string::npos) {
      throw std::runtime_error("run this program under scripts/with_postgres.py");
    }
    connection_.reset(PQconnectdb("options='-c client_min_messages=error'"));
  }

  std::vector<int> run(const Sql& statement) override {
    std::vector<std::string> texts;
    std::vector<const char*> values;
    texts.reserve(statement.parameters.size());
    values.reserve(statement.parameters.size());
    for (const Value& value : statement.parameters) {
      values.push_back(value.is_null() ? nullptr : texts.emplace_back(text_of(value)).c_str());
    }
    const std::unique_ptr<PGresult, decltype(&PQclear)> result(
        PQexecParams(connection_.get(), statement.text.c_str(), static_cast<int>(values.size()),
                     nullptr, values.data(), nullptr, nullptr, 0),
        PQclear);
    const ExecStatusType status = PQresultStatus(result.get());
    if (status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK) {
      throw std::runtime_error(std::string(PQerrorMessage(connection_.get())) + " in " +
                               statement.text);
    }
    std::vector<int> numbers(static_cast<std::size_t>(PQntuples(result.get())));
    int row = 0;
    for (int& number : numbers) number = std::stoi(PQgetvalue(result.get(), row++, 0));
    return numbers;
  }

 private:
  std::unique_ptr<PGconn, decltype(&PQfinish)> connection_{nullptr, PQfinish};
};

}  // namespace

std::unique_ptr<Database> Database::open(Dialect dialect) {
  if (dialect == Dialect::kSqlite) return std::make_unique<Sqlite>();
  return std::make_unique<Postgres>();
}

}  // namespace ambit::testing
